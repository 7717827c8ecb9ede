"""Times a sweep from Python against the library's own call, and fails above 1.1 times.

With the package installed (`pip install .` makes a release build):

    cargo build --release -p dmap-python --example library_sweep
    python python/bench/sweep.py target/release/examples/library_sweep
"""

import argparse
import math
import subprocess
import sys
import time

import numpy as np

import dmap

TARGET = 1.1


def from_python(model: dmap.Model, points: int) -> tuple[float, float]:
    """The seconds until the arrays are in hand, and the sum of the exponents."""
    start = time.perf_counter()
    sweep = model.sweep({"h": (1, 1.35)}, points=points, transient=1000, steps=10_000)
    exponents, _ = sweep.lyapunov, sweep.states
    return time.perf_counter() - start, float(exponents[np.isfinite(exponents)].sum())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("library", help="the compiled example library_sweep")
    parser.add_argument("--points", type=int, default=4096)
    parser.add_argument("--runs", type=int, default=30)
    arguments = parser.parse_args()
    model, python, library = dmap.load("lestari"), math.inf, math.inf
    pipe = subprocess.PIPE
    with subprocess.Popen([arguments.library], stdin=pipe, stdout=pipe, text=True) as peer:
        assert peer.stdin
        assert peer.stdout
        # In turns, so that other load on the machine falls on both.
        for _ in range(arguments.runs):
            print(arguments.points, file=peer.stdin, flush=True)
            theirs, expected = map(float, peer.stdout.readline().split())
            ours, found = from_python(model, arguments.points)
            assert math.isclose(found, expected, rel_tol=1e-9), "the two sweeps differ"
            python, library = min(python, ours), min(library, theirs)
    ratio = python / library
    print(f"library {1e3 * library:.1f} ms, Python {1e3 * python:.1f} ms: {ratio:.3f} times")
    return int(ratio > TARGET)


if __name__ == "__main__":
    sys.exit(main())
