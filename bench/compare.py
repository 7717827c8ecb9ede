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
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Sequence
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
PYTHON = BENCH / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
LESTARI = ROOT / "models" / "src" / "lestari.dmap"
THREADS = "2"
SLOW_PARTS = ["pynamicalsys", "chart", "build"]

Command = Sequence[str | Path]


def run(
    command: Command, directory: Path = ROOT, **variables: str
) -> tuple[float, bytes, str]:
    """The wall time, the output and the error output of a command that must succeed."""
    threads = {"NUMBA_NUM_THREADS": THREADS, "RAYON_NUM_THREADS": THREADS}
    environment = os.environ | threads | variables
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        done = subprocess.run(
            command,
            cwd=directory,
            env=environment,
            stdout=output,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr.decode()}")
        output.seek(0)
        return seconds, output.read(), done.stderr.decode()


def peer(script: str, *arguments: str) -> Any:
    return json.loads(run([PYTHON, BENCH / "peers" / script, *arguments])[1])


def dmap(arguments: list[str], runs: int, **variables: str) -> tuple[float, Any]:
    """The least time of the whole process, and its JSON."""
    command: Command = [
        TARGET / "release" / "dmap",
        *arguments,
        "--threads",
        THREADS,
        "--format=json",
    ]
    seconds, output, _ = min(run(command, ROOT, **variables) for _ in range(runs))
    return seconds, json.loads(output)


def sweep(
    model: str, points: int = 4096, scale: int = 1, **variables: str
) -> dict[str, Any]:
    lengths = (
        f"--points {points} --transient {1000 * scale} --steps {10000 * scale} --keep 0"
    )
    runs = 15 if points * scale == 4096 else 3
    seconds, result = dmap(
        ["sweep", model, "--vary=h=1..1.35", *lengths.split()], runs, **variables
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


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def ratio(work: str, ours: float, name: str, theirs: float, target: str = "") -> None:
    times = theirs / ours
    shown = f"{times:.0f}" if times >= 100 else f"{times:.3g}"
    row(work, duration(ours), f"{name}: {duration(theirs)}", shown, target)


def sweeps(library: Any, with_pynamicalsys: bool) -> None:
    compiled, numba = sweep("lestari"), peer("numba_kernels.py", "sweep")
    others = [
        ("Numba", numba, "10"),
        ("Rust kernel for this model", library["handwritten"], "1"),
    ]
    if with_pynamicalsys:
        others.append(("pynamicalsys, 1 thread", peer("pynamicalsys_sweep.py"), ""))
    for name, other, target in others:
        # pynamicalsys does not carry its tangent through the transient.
        tolerance = 1e-3 if name.startswith("pynamicalsys") else 1e-6
        check_exponents(name, compiled["exponents"], other["exponents"], tolerance)
        ratio("Reference sweep", compiled["seconds"], name, other["seconds"], target)
    limit = library["handwritten"]["seconds"]
    ratio("The same as a library call", library["library"], others[1][0], limit, "1")
    for work, variant, target in [
        ("The same with AVX2 at most", sweep("lestari", DMAP_SIMD="avx2"), "5"),
        ("The same from a model file", sweep(str(LESTARI)), "3"),
        (
            "The same from a model file, interpreted",
            sweep(str(LESTARI), DMAP_JIT="off"),
            "",
        ),
    ]:
        check_exponents(
            f"Numba ({work.lower()})", variant["exponents"], numba["exponents"], 1e-6
        )
        ratio(work, variant["seconds"], "Numba", numba["seconds"], target)
    alone = library["one_thread"]
    ratio(
        "The same on 1 thread",
        alone["vectorised"],
        "one orbit at a time",
        alone["one_at_a_time"],
        "6",
    )
    for work, larger in [
        ("points", sweep("lestari", 40960)),
        ("steps", sweep("lestari", scale=10)),
    ]:
        times = larger["seconds"] / compiled["seconds"]
        row(
            f"Ten times the {work}",
            duration(larger["seconds"]),
            "",
            f"{times:.3g} times as long",
            "at most 11",
        )
    if None not in library["memory"]:
        before, after = (f"{kib / 1024:.1f} MiB" for kib in library["memory"])
        row(
            "Peak memory at ten times the steps",
            after,
            f"before: {before}",
            "",
            "no more",
        )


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
        "5",
    )


def memory() -> None:
    run(["cargo", "build", "--release", "--example", "memory"])
    example: Command = [TARGET / "release" / "examples" / "memory"]
    ours, numba = json.loads(run(example)[1]), peer("numba_memory.py")
    name = f"Numba, {numba['both']['terms']} exponentials"
    for key, how in [("compiled", ""), ("loaded", ", from a model file")]:
        long = ours[key][1]
        for quantity in ("state", "exponent"):
            if not math.isclose(long[quantity], numba["both"][quantity], rel_tol=1e-7):
                sys.exit(f"DISAGREES with Numba on the {quantity} with memory")
        work = f"10⁶ steps with memory and their exponent{how}"
        ratio(work, long["seconds"], name, numba["both"]["seconds"], "1")
    short, long = ours["compiled"]
    alone = numba["alone"]["seconds"]
    ratio("The same, compiled", long["seconds"], "Numba without the exponent", alone)
    times = f"{long['seconds'] / short['seconds']:.3g} times as long"
    before = f"10⁵ steps: {duration(short['seconds'])}"
    row("Ten times the steps", duration(long["seconds"]), before, times, "at most 11")
    if short["peak"] is not None:
        before, after = (f"{at['peak'] / 1024:.1f} MiB" for at in (short, long))
        row("Its peak memory", after, f"10⁵ steps: {before}", "", "no more")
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
        "50",
    )
    row(
        "Its operations",
        str(ours["operations"]),
        f"SymPy: {sympy['operations']}",
        "",
        "fewer",
    )
    row("Loading `lestari` from text", duration(library["load"]), "", "", "20 ms")
    for key, name, target in [
        ("branch", "Branch", "4 ms"),
        ("curve", "Neimark-Sacker curve", "15 ms"),
    ]:
        work = f"{name} of `shi`, {library[key]['points']} points"
        row(work, duration(library[key]["seconds"]), "", "", target)
    rings = ", ".join(map(duration, library["one_thread"]["rings"]))
    row("Sweep of a ring of 2, 20, 100 maps, 1 thread", rings, "", "", "in proportion")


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
        row(
            "A user's crate: cold build", duration(cargo("build", 1)[0]), "", "", "60 s"
        )
        check = min(cargo("check", edit)[0] for edit in range(2, 6))
        row("`cargo check` after an edit", duration(check), "", "", "1 s")
        # Only an unstable option makes the compiler time its passes.
        passes = cargo(
            "rustc --profile check -- -Z time-passes", 6, RUSTC_BOOTSTRAP="user"
        )[2]
        expansion = re.findall(r"time: +([\d.]+);.*\smacro_expand_crate", passes)[-1]
        row("Expansion of the macro", duration(float(expansion)), "", "", "100 ms")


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

    print(f"{processor()}; {run(['rustc', '--version'])[1].decode().strip()}\n")
    row("Work", "dmap", "Beside", "Times faster", "Target")
    row(*["---"] * 5)
    memory()
    if arguments.memory_only:
        return
    run(["cargo", "build", "--release", "--bin", "dmap", "--example", "in_process"])
    library = json.loads(run([TARGET / "release" / "examples" / "in_process"])[1])
    sweeps(library, "pynamicalsys" not in skipped)
    if "chart" not in skipped:
        chart()
    analysis(library)
    if "pynamicalsys" not in skipped:
        manifold()
    if "build" not in skipped:
        user_crate()


if __name__ == "__main__":
    main()
