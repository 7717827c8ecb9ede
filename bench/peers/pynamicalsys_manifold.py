"""The unstable manifold of Hénon's saddle in pynamicalsys, with as many seeds as bring its chords
within the given distance of the curve. Only that last run is timed. Prints JSON."""

import json
import math
import sys
import time

import numpy as np
from numpy.typing import NDArray
from pynamicalsys import DiscreteDynamicalSystem

Array = NDArray[np.float64]
A, B, STEPS = 1.4, 0.3, 24


def straying(curve: Array) -> float:
    """How far the odd points lie from the chords between the even ones."""
    start, chord = curve[:-2:2], curve[2::2] - curve[:-2:2]
    offset = curve[1:-1:2] - start
    share = np.clip((offset * chord).sum(1) / (chord * chord).sum(1), 0, 1)
    return float(np.linalg.norm(offset - share[:, None] * chord, axis=1).max())


def main() -> None:
    system = DiscreteDynamicalSystem(model="henon map")
    x = (B - 1 + math.sqrt((1 - B) ** 2 + 4 * A)) / (2 * A)

    def branches(seeds: int) -> list[Array]:
        options = {"delta": 1e-5, "n_points": seeds, "iter_time": STEPS}
        orbits = system.manifold([x, B * x], 1, parameters=[A, B], **options)
        # The last iterates of the seeds are the branch in order.
        return [orbit.reshape(seeds, STEPS, 2)[:, -1] for orbit in orbits]

    chords = 256
    while max(map(straying, branches(2 * chords + 1))) > float(sys.argv[1]):
        chords = chords * 5 // 4
    start = time.perf_counter()
    curves = branches(chords + 1)
    seconds = time.perf_counter() - start
    lengths = [float(np.linalg.norm(np.diff(c, axis=0), axis=1).sum()) for c in curves]
    tips = [curve[-1].tolist() for curve in curves]
    json.dump(
        {"seconds": seconds, "points": 2 * chords, "lengths": lengths, "tips": tips},
        sys.stdout,
    )


if __name__ == "__main__":
    main()
