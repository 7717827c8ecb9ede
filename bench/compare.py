#!/usr/bin/env python3
"""Runs dmap beside its peers on the same work, checks that they agree, and prints a table.

The peers are installed from PyPI into bench/.venv. docs/performance.md describes the method.
"""

import argparse
import json
import math
import os
import platform
import re
import shutil
import statistics
import sys
import tempfile
import venv
from pathlib import Path
from typing import Any

import cliffs
from timing import (
    BENCH,
    LESTARI,
    PYTHON,
    ROOT,
    TARGET,
    Command,
    dmap,
    duration,
    peer,
    ratio,
    row,
    run,
    slower,
)

SLOW_PARTS = ["pynamicalsys", "chart", "large", "build"]
WHOLE = "--no-early-stop"


def sweep(
    model: str, options: str = "", variables: dict[str, str] | None = None
) -> dict[str, Any]:
    """The reference sweep, with the default lengths unless `options` set others."""
    is_larger = "=" in options
    points = "" if "--points" in options else "--points=4096"
    arguments = f"--vary=h=1..1.35 --keep=0 {points} {options}".split()
    seconds, result = dmap(
        ["sweep", model, *arguments], 2 if is_larger else 60, **(variables or {})
    )
    return {
        "seconds": seconds,
        "exponents": [float(p["lyapunov"][0]) for p in result["points"]],
    }


def check_exponents(
    name: str, ours: list[float], theirs: list[float], tolerance: float
) -> None:
    """Chaotic orbits part after a rounding, so they must agree in the mean, and 99 in 100 of the
    others one by one."""
    pairs = [(a, b) for a, b in zip(ours, theirs, strict=True) if math.isfinite(a + b)]
    mean = statistics.fmean(a - b for a, b in pairs)
    regular = statistics.quantiles([abs(a - b) for a, b in pairs if a < -0.01], n=100)[
        -1
    ]
    summary = (
        f"{name}: means differ by {abs(mean):.0e}, regular orbits by {regular:.0e}"
    )
    if len(pairs) < 0.99 * len(ours) or abs(mean) > 1e-3 or regular > tolerance:
        sys.exit(f"DISAGREES with {summary}, over {len(pairs)} of {len(ours)} orbits")
    print(f"agrees with {summary}", file=sys.stderr)


def sweeps(library: Any, with_pynamicalsys: bool) -> None:
    numba, special = peer("numba_kernels.py", "sweep"), library["handwritten"]
    usual, whole = sweep("lestari"), sweep("lestari", WHOLE)
    others = [("Numba", numba), ("special kernel", special)]
    for name, other in others:
        check_exponents(name, whole["exponents"], other["exponents"], 1e-6)
        # A finite run misses the exact exponent of a cycle by up to about 1/steps.
        check_exponents(
            f"{name}, stopping early", usual["exponents"], other["exponents"], 1e-3
        )
        ratio("Reference sweep", usual["seconds"], name, other["seconds"])
        ratio(
            "Reference sweep, `--no-early-stop`",
            whole["seconds"],
            name,
            other["seconds"],
        )
    for key, how in [("stopping", ""), ("library", ", `--no-early-stop`")]:
        work = f"As a library call{how}"
        ratio(work, library[key], "special kernel", special["seconds"])
    if with_pynamicalsys:
        other = peer("pynamicalsys_sweep.py")
        # It does not carry its tangent through the transient.
        check_exponents("pynamicalsys", whole["exponents"], other["exponents"], 1e-3)
        ratio(
            "Reference sweep",
            usual["seconds"],
            "pynamicalsys, 1 thread",
            other["seconds"],
        )
    for work, options, variables in [
        ("From a model file", "", {}),
        ("From a model file, interpreted", "", {"DMAP_JIT": "off"}),
        ("Interpreted, `--no-early-stop`", WHOLE, {"DMAP_JIT": "off"}),
    ]:
        variant = sweep(str(LESTARI), options, variables)
        if variant["exponents"] != (whole if options else usual)["exponents"]:
            sys.exit(f"DISAGREES with the macro's kernel: {work.lower()}")
        ratio(work, variant["seconds"], "Numba", numba["seconds"])
    for work, options in [("points", "--points=40960"), ("steps", "--steps=110000")]:
        seconds = sweep("lestari", f"{WHOLE} {options}")["seconds"]
        slower(
            f"Ten times the {work}, `--no-early-stop`",
            seconds,
            "before",
            whole["seconds"],
        )
    if None not in library["memory"]:
        before, after = (f"{kib / 1024:.1f} MiB" for kib in library["memory"])
        row("Peak memory at ten times the steps", after, f"before: {before}", "")


def chart() -> None:
    options = "--vary r=0.5..3 --vary a=1..5 --points 512 --transient 1000 --steps 1000"
    seconds, result = dmap(
        ["chart", str(BENCH / "models" / "hosts.dmap"), *options.split()], 3
    )
    numba = peer("numba_kernels.py", "chart")
    ours = [float(cell["lyapunov"]) for cell in result["cells"]]
    check_exponents("Numba (chart)", ours, numba["exponents"], 2e-3)
    ratio(
        "512 × 512 chart with `exp`, from a model file",
        seconds,
        "Numba",
        numba["seconds"],
    )


def memory() -> None:
    example: Command = [TARGET / "release" / "examples" / "memory"]
    ours, numba = json.loads(run(example)[1]), peer("numba_memory.py")
    name = f"Numba, {numba['both']['terms']} exponentials"
    for key, how in [("compiled", ""), ("loaded", ", from a model file")]:
        long = ours[key][1]
        for quantity in ("state", "exponent"):
            if not math.isclose(long[quantity], numba["both"][quantity], rel_tol=1e-7):
                sys.exit(f"DISAGREES with Numba on the {quantity} with memory")
        work = f"10⁶ steps with memory and their exponent{how}"
        ratio(work, long["seconds"], name, numba["both"]["seconds"])
    short, long = ours["compiled"]
    alone = numba["alone"]["seconds"]
    ratio("The same, compiled", long["seconds"], "Numba without the exponent", alone)
    times = f"{long['seconds'] / short['seconds']:.3g} times as long"
    before = f"10⁵ steps: {duration(short['seconds'])}"
    row("Ten times the steps", duration(long["seconds"]), before, times)
    if short["peak"] is not None:
        before, after = (f"{at['peak'] / 1024:.1f} MiB" for at in (short, long))
        row("Its peak memory", after, f"10⁵ steps: {before}", "")
    portable = json.loads(run(example, DMAP_SIMD="portable")[1])["sweep"]
    work = "Sweep of 1024 orders, 1 thread"
    ratio(work, ours["sweep"], "portable lanes", portable)


def analysis(library: Any) -> None:
    ours, sympy = library["table"], peer("sympy_table.py")
    for a, b in zip(ours["values"], sympy["values"], strict=True):
        if not math.isclose(a, b, rel_tol=1e-9):
            sys.exit(f"DISAGREES with SymPy: a Taylor coefficient is {a}, against {b}")
    ratio(
        "Third-order table of `lestari`",
        ours["seconds"],
        "SymPy",
        sympy["seconds"],
    )
    row(
        "Its operations",
        str(ours["operations"]),
        f"SymPy: {sympy['operations']}",
        "",
    )
    row("Loading `lestari` from text", duration(library["load"]), "", "")
    for key, name in [
        ("branch", "Branch"),
        ("curve", "Neimark-Sacker curve"),
    ]:
        work = f"{name} of `shi`, {library[key]['points']} points"
        row(work, duration(library[key]["seconds"]), "", "")
    rings = ", ".join(map(duration, library["rings"]))
    row("Sweep of a ring of 2, 20, 100 maps, 1 thread", rings, "", "")


def invariant_curves(library: Any) -> None:
    short, long = library["manifolds"]
    row(
        f"Hénon's manifold, {short['points']} points",
        duration(short["seconds"]),
        "",
        "",
    )
    slower("Ten times the length", long["seconds"], "before", short["seconds"])
    tongues = "--vary=r=1.5..3.2 --vary=eps=-0.6..0.3 --tongues=12"
    for work, arguments in [
        (
            "A circle of the delayed logistic map",
            ["circles", "delayed-logistic", "--set=r=2.05"],
        ),
        (
            "Its tongues to period 12",
            ["curves", str(BENCH / "models" / "delayed.dmap"), *tongues.split()],
        ),
        (
            "Hénon's tangencies for a in [1.4, 1.5]",
            ["tangencies", "henon", "--vary=a=1.4..1.5"],
        ),
        ("Theorems of `lestari`", ["theorems", "lestari"]),
    ]:
        row(work, duration(dmap(arguments, 3)[0]), "", "")


def manifold() -> None:
    """dmap's whole process beside the peer's one call, with chords equally near the curve."""
    # The default tolerance, in a box whose sides count as 8.
    theirs = peer("pynamicalsys_manifold.py", "8e-5")
    length, tip = max(zip(theirs["lengths"], theirs["tips"], strict=True))
    options = "--box x=-4..4,y=-4..4 --from x=0.6,y=0.2 --only unstable --length"
    seconds, result = dmap(["manifolds", "henon", *options.split(), str(length)], 15)
    ours = [branch["points"] for branch in result["saddles"][0]["branches"]]
    # A polygon is a little shorter than its curve.
    if min(math.dist(points[-1], tip) for points in ours) > 1e-4 * length:
        sys.exit(f"DISAGREES with pynamicalsys: its manifold ends at {tip}")
    work = f"Hénon's manifold to length {length:.0f}, {sum(map(len, ours))} points"
    ratio(work, seconds, f"pynamicalsys, {theirs['points']} points", theirs["seconds"])


def user_crate() -> None:
    """A crate outside the workspace with one paper model, in cargo's default profile."""
    with tempfile.TemporaryDirectory() as name:
        crate, main = Path(name), Path(name) / "src" / "main.rs"
        main.parent.mkdir()
        (crate / "Cargo.toml").write_text(
            '[package]\nname = "user"\nedition = "2024"\n[workspace]\n'
            f"[dependencies]\ndmap-core = {{ path = '{ROOT / 'core'}' }}\n"
        )
        shutil.copy(ROOT / "Cargo.lock", crate)
        shutil.copy(LESTARI, main.parent)

        def cargo(
            arguments: str, edit: int, **variables: str
        ) -> tuple[float, bytes, str]:
            main.write_text(
                'use dmap::Map;\ndmap::dmap!(struct Lestari; include "lestari.dmap");\nfn main() {\n'
                f'println!("{{:?}}", Lestari::default().system().step(&[{edit}.0, 1.0]));\n}}\n'
            )
            variables["CARGO_TARGET_DIR"] = str(crate / "target")
            return run(["cargo", *arguments.split()], crate, **variables)

        cargo("fetch", 0)
        row("A user's crate: cold build", duration(cargo("build", 1)[0]), "", "")
        check = min(cargo("check", edit)[0] for edit in range(2, 6))
        row("`cargo check` after an edit", duration(check), "", "")
        # Only an unstable option makes the compiler time its passes.
        passes = cargo(
            "rustc --profile check -- -Z time-passes", 6, RUSTC_BOOTSTRAP="user"
        )[2]
        expansion = re.findall(r"time: +([\d.]+);.*\smacro_expand_crate", passes)[-1]
        row("Expansion of the macro", duration(float(expansion)), "", "")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    names = re.findall(r"model name\s*: (.*)", text) or [platform.machine()]
    sets = [flag for flag in ("avx512f", "avx2") if flag in text]
    return ", ".join([names[0], f"{os.cpu_count()} cores", *sets])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--skip",
        nargs="+",
        choices=SLOW_PARTS,
        default=[],
        help="slow parts to leave out",
    )
    parser.add_argument(
        "--memory-only", action="store_true", help="only the maps with memory"
    )
    arguments = parser.parse_args()
    skipped = arguments.skip
    print("installing the peers and building dmap", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(BENCH / ".venv", with_pip=True)
    run([PYTHON, "-m", "pip", "install", "--requirement", BENCH / "requirements.txt"])
    packages = ["--package=dmap-cli", "--package=dmap-bench"]
    run(["cargo", "build", "--release", *packages, "--bins", "--examples"])

    print(f"{processor()}; {run(['rustc', '--version'])[1].decode().strip()}\n")
    row("Work", "dmap", "Beside", "Times faster")
    row(*["---"] * 4)
    memory()
    if arguments.memory_only:
        return
    # Before any large result swells this process, whose size its children start with.
    if "large" not in skipped:
        cliffs.large_models()
    library = json.loads(run([TARGET / "release" / "examples" / "in_process"])[1])
    sweeps(library, "pynamicalsys" not in skipped)
    if "chart" not in skipped:
        chart()
    cliffs.orbits()
    analysis(library)
    invariant_curves(library)
    if "pynamicalsys" not in skipped:
        manifold()
    if "build" not in skipped:
        user_crate()


if __name__ == "__main__":
    main()
