"""The fractional logistic map of `fractional.dmap` by a sum of exponentials in Numba.

The exponentials come from the trapezoidal rule in ln s, the usual choice, at the accuracy of
dmap's. The kernels are fastmath, and compilation is not timed. Prints JSON.
"""

import json
import math
import sys
import time
from collections.abc import Callable

import numpy as np
from numba import njit
from numpy.typing import NDArray

Array = NDArray[np.float64]
MU, NU, START = 1.2, 0.6, 0.3
STEPS = 1_000_000


def exponentials() -> tuple[Array, Array]:
    """The c and r with w(k) = sum of c r^(k - 1), for k from 1 to STEPS."""
    step, lowest = 0.3, math.log(1e-10 / STEPS)
    s = np.exp(np.arange(lowest, math.log(32), step))
    factor = step * math.sin(math.pi * NU) / math.pi
    weights = factor * s * np.expm1(s) ** -NU * np.exp(-s)
    # The nodes below the lowest do not decay, and their weights are a geometric series.
    weights[0] /= -math.expm1(-(1 - NU) * step)
    return weights, np.exp(-s)


@njit(fastmath=True)
def state_alone(weights: Array, ratios: Array, steps: int) -> tuple[float, float]:
    x, sums = START, np.zeros_like(weights)
    for _ in range(steps):
        g, total = MU * x * (1 - x), 0.0
        for j in range(weights.size):
            total += weights[j] * sums[j]
            sums[j] = ratios[j] * sums[j] + g
        x = START + g + total
    return x, 0.0


@njit(fastmath=True)
def with_exponent(weights: Array, ratios: Array, steps: int) -> tuple[float, float]:
    x, v, sums, tangents = START, 1.0, np.zeros_like(weights), np.zeros_like(weights)
    for _ in range(steps):
        g, dg, total, tangent = MU * x * (1 - x), MU * (1 - 2 * x) * v, 0.0, 0.0
        for j in range(weights.size):
            total += weights[j] * sums[j]
            tangent += weights[j] * tangents[j]
            sums[j] = ratios[j] * sums[j] + g
            tangents[j] = ratios[j] * tangents[j] + dg
        x, v = START + g + total, 1 + dg + tangent
    return x, math.log(abs(v)) / steps


def timed(
    kernel: Callable[[Array, Array, int], tuple[float, float]],
) -> dict[str, float]:
    weights, ratios = exponentials()
    state, exponent = kernel(weights, ratios, STEPS)
    best = math.inf
    for _ in range(9):
        start = time.perf_counter()
        kernel(weights, ratios, STEPS)
        best = min(best, time.perf_counter() - start)
    return {
        "seconds": best,
        "state": state,
        "exponent": exponent,
        "terms": weights.size,
    }


if __name__ == "__main__":
    json.dump({"alone": timed(state_alone), "both": timed(with_exponent)}, sys.stdout)
