"""Baseline (b): the contamination experiment in NumPy, vectorised across replications.

Replications go in blocks that fit the processor's cache, with the clean and the contaminated arm in one array.
"""

import json
import math
import time

import numpy as np

REPLICATIONS, DAYS, BLOCK = 20_000, 4_000, 4_000
NU, BETA, ELL, GAIN, PHI = 6, 0.15, 2.0, 0.1, 0.98
POWER = (2 * math.pi) ** (-BETA / 2)


def gaussian_mmd(y2, lam):
    v = np.exp(lam)
    near = v + ELL * ELL
    far = near + v
    q = y2 / near
    return 2 * ELL * v * ((q - 1) * np.exp(-0.5 * q) / (near * np.sqrt(near)) + 1 / (far * np.sqrt(far)))


def of_residual(driver):
    return lambda y2, lam: driver(y2 * np.exp(-lam))


# Each driver, with the curvature J that normalises it.
FILTERS = {
    "G-L": (of_residual(lambda z2: z2 - 1), 0.5),
    "G-DP": (
        of_residual(lambda z2: (1 + BETA) * POWER * np.exp(-BETA / 2 * z2) * (z2 - 1) + BETA * POWER / (1 + BETA) ** 0.5),
        0.357206,
    ),
    "G-C": (of_residual(lambda z2: math.pi**-0.5 - math.sqrt(2 / math.pi) * np.exp(-0.5 * z2)), 0.070524),
    "G-M": (gaussian_mmd, 0.034021),
    "T-L": (of_residual(lambda z2: (NU + 1) * z2 / (NU - 2 + z2) - 1), 0.373962),
}


def block(rng):
    """For each filter: its state, and the sums of errors, of squared errors and of flagged updates, and the worst error."""
    x = rng.standard_normal(BLOCK) * 0.2 / math.sqrt(1 - PHI * PHI)
    tallies = {name: np.zeros((5, 2, BLOCK)) for name in FILTERS}
    y2 = np.empty((2, BLOCK))
    for _ in range(DAYS):
        y2[:] = np.exp(x) * np.square(rng.standard_normal(BLOCK))
        flagged = np.flatnonzero(rng.random(BLOCK) < 0.02)
        y2[1, flagged] *= 36
        for name, (driver, curvature) in FILTERS.items():
            lam, errors, squares, updates, worst = tallies[name]
            update = driver(y2, lam)
            update *= GAIN / (2 * curvature)
            error = lam - x
            errors += error
            error *= error
            squares += error
            np.maximum(worst, error, out=worst)
            updates[1, flagged] += np.abs(update[1, flagged])
            lam *= PHI
            lam += update
        x = PHI * x + 0.2 * rng.standard_normal(BLOCK)
    return tallies


if __name__ == "__main__":
    started = time.perf_counter()
    generator = np.random.default_rng(1)
    blocks = [block(generator) for _ in range(REPLICATIONS // BLOCK)]
    rmse = {name: math.sqrt(np.mean([tallies[name][2, 1] for tallies in blocks]) / DAYS) for name in FILTERS}
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "results": {f"contamination/{name}/rmse": v for name, v in rmse.items()}}))
