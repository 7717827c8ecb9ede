"""Models that could fall off the fast path, each beside one that cannot."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from resource import RUSAGE_SELF, getrusage

from timing import BENCH, TARGET, THREADS, dmap, duration, row, slower

MODELS = BENCH / "models"
FUNCTIONS = ["tanh", "sinh", "cosh", "tan", "asin", "acos", "atan", "Gamma"]
# Flows with a Hopf point, each with the ranges of its chart.
FLOWS = {"predation": "K=1..6,d=0.15..0.6", "brusselator": "a=0.5..2,b=0.5..4"}


def orbits() -> None:
    for whole in ([], ["--no-early-stop"]):
        how = ", `--no-early-stop`" if whole else ""
        for name, model, vary, count in [
            ("lestari", "lestari", "h=1..1.35", 2),
            ("plateau", str(MODELS / "plateau.dmap"), "r=3.6..3.9", 3),
            ("lpa", str(MODELS / "lpa.dmap"), "c_pa=0..1", 3),
        ]:
            sweep = [
                "sweep",
                model,
                f"--vary={vary}",
                "--points=4096",
                "--keep=0",
                *whole,
            ]
            one, several = (
                dmap([*sweep, f"--exponents={k}"], 15)[0] for k in (1, count)
            )
            slower(f"{count} exponents of `{name}`{how}", several, "one", one)
        basins = [
            "basins",
            str(MODELS / "newton.dmap"),
            "--box=x=-2..2,y=-2..2",
            *whole,
        ]
        plain, damped = (dmap([*basins, f"--set=w={w}"], 3)[0] for w in (1, 0.9))
        slower(f"Basins of Newton's method{how}", plain, "damped by 0.9", damped)
    functions()
    for h in (0.1, 0.01):
        shares, seconds = [], 0.0
        for name, vary in FLOWS.items():
            options = [f"--vary={vary}", f"--set=h={h}", "--points=100"]
            taken, chart = dmap(["chart", str(MODELS / f"{name}.dmap"), *options], 1)
            undecided = [cell["status"] == "undecided" for cell in chart["cells"]]
            shares.append(f"{sum(undecided) / len(undecided):.1%}")
            seconds += taken
        row(
            f"Undecided cells of two Euler maps, h = {h}",
            f"{', '.join(shares)} in {duration(seconds)}",
            "",
            "",
        )


def functions() -> None:
    """One chaotic map drives each function through the same arguments."""

    def seconds(function: str) -> float:
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / "model.dmap"
            model.write_text(f"x' = r*x*(1 - x); y' = {function}(x/2 + y/20 + 0.2)")
            options = "--vary=r=3.7..4 --points=1024 --keep=0 --no-early-stop"
            return dmap(["sweep", str(model), *options.split()], 15)[0]

    sine = seconds("sin")
    for function in FUNCTIONS:
        slower(f"A map with `{function}`", seconds(function), "with `sin`", sine)


def large_models(n: int = 100) -> None:
    site = "x{0}' = (1 - e)*f(x{0}) + e/2*(f(x{1}) + f(x{2})); box x{0} = 0..1\n"
    ring = "params r = 3.2, e = 0.1\nlet f(x) = r*x*(1 - x)\n"
    ring += "".join(site.format(i, (i - 1) % n, (i + 1) % n) for i in range(n))
    draw, dense = random.Random(1), "params r = 1.5\n"
    for i in range(n):
        terms = (
            f"{1 if i == j else round(draw.uniform(0.001, 0.01), 4)}*x{j}"
            for j in range(n)
        )
        dense += f"x{i}' = x{i}*exp(r*(1 - {' - '.join(terms)}))\n"
    for work, source, arguments in [
        (
            f"`bifurcations` on a ring of {n} patches",
            ring,
            ["bifurcations", "--vary=r=2.5..3.5"],
        ),
        (f"`derive` of a dense map of {n} variables", dense, ["derive"]),
    ]:
        command = [TARGET / "release" / "dmap", *arguments, "--threads", THREADS, "-"]
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            text=True,
        )
        assert process.stdin
        with process.stdin:
            process.stdin.write(source)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{work} failed")
        seconds = time.perf_counter() - start
        # A child starts with this script's size, which hides any smaller peak.
        is_hidden = usage.ru_maxrss <= getrusage(RUSAGE_SELF).ru_maxrss
        peak = f"{'at most ' * is_hidden}{usage.ru_maxrss / 1024:.0f} MiB"
        row(work, f"{duration(seconds)}, {peak}", "", "")
