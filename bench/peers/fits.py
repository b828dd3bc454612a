"""Baseline (a): the panel's fits from eight starts, by SciPy's L-BFGS-B over a recursion that Numba compiles.

It has exact gradients, the same starts and coordinates as psf, and the same fast quadrature for Student MMD.
Compiling and reading are not timed. Usage: fits.py PROJECT_FOLDER
"""

import csv
import json
import math
import sys
import time
from pathlib import Path

import numpy as np
import pyarrow.feather
from numba import njit
from scipy.optimize import minimize

NU, BETA = 6.0, 0.15
CELLS = ["G-L", "G-DP", "G-C", "G-M", "T-L", "T-DP", "T-C", "T-M"]
STARTS = [(level, phi, gain) for level in (-0.5, 0) for phi in (0.95, 0.985) for gain in (0.04, 0.1)]


def log_beta(a, b):
    return math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)


D = NU - 2
G_PEAK, T_PEAK = 1 / math.sqrt(2 * math.pi), math.exp(-log_beta(0.5, NU / 2)) / math.sqrt(D)
G_POWER, T_POWER = G_PEAK**BETA, T_PEAK**BETA
G_INTEGRAL = G_POWER / math.sqrt(1 + BETA)
T_INTEGRAL = math.sqrt(D) * T_PEAK ** (1 + BETA) * math.exp(log_beta(0.5, ((NU + 1) * (1 + BETA) - 1) / 2))
T_SPREAD = 2 * math.sqrt(D) / (NU - 1) * math.exp(log_beta(0.5, NU - 0.5) - 2 * log_beta(0.5, NU / 2))

# The Student law as a Gaussian scale mixture: the trapezoid rule in the log of the mixing variance.
LOGS = np.linspace(-2.2, 6.2, 25)
VARIANCES = np.exp(LOGS) * D / NU
WEIGHTS = np.exp(-NU / 2 * (LOGS + np.exp(-LOGS)))
WEIGHTS /= WEIGHTS.sum()

# E k(X, X') and its first three derivatives, on a grid of log(v / bandwidth²).
GRID = np.arange(-20, 20, 0.01)
SPREADS = np.exp(GRID)[:, None] * (VARIANCES[:, None] + VARIANCES).ravel()
SHARES, KERNELS = SPREADS / (1 + SPREADS), np.outer(WEIGHTS, WEIGHTS).ravel() / np.sqrt(1 + SPREADS)
PAIR = np.stack([(KERNELS * f).sum(1) for f in (1, -SHARES / 2, SHARES * (3 * SHARES - 2) / 4)], axis=1)
PAIR = np.column_stack([PAIR, np.gradient(PAIR[:, 2], 0.01)])


@njit(fastmath=True, inline="always")
def near_kernel(variance, y2):
    rest = 1 / (1 + variance)
    q, p = y2 * rest, variance * rest
    k = math.sqrt(rest) * math.exp(-q / 2)
    first = p * (q - 1) / 2
    return k, k * first, k * (first * first + p * (q * (rest - p) - rest) / 2)


@njit(fastmath=True, inline="always")
def day(cell, y, lam):
    """The score, its derivative in the state, the driver, and the driver's derivative. MMD takes y in bandwidths."""
    if cell == 3:
        v = math.exp(lam)
        k0, k1, k2 = near_kernel(v, y * y)
        p0, p1, p2 = near_kernel(2 * v, 0.0)
        return 1 - 2 * k0 + p0, p1 - 2 * k1, 4 * k1 - 2 * p1, 4 * k2 - 2 * p2
    if cell == 7:
        v, k0, k1, k2 = math.exp(lam), 0.0, 0.0, 0.0
        for i in range(25):
            a, b, c = near_kernel(v * VARIANCES[i], y * y)
            k0, k1, k2 = k0 + WEIGHTS[i] * a, k1 + WEIGHTS[i] * b, k2 + WEIGHTS[i] * c
        at = min(max(round((lam + 20) * 100), 0), len(GRID) - 1)
        t, row = lam - GRID[at], PAIR[at]
        p0 = row[0] + t * (row[1] + t * (row[2] + t * row[3] / 3) / 2)
        p1, p2 = row[1] + t * (row[2] + t * row[3] / 2), row[2] + t * row[3]
        return 1 - 2 * k0 + p0, p1 - 2 * k1, 4 * k1 - 2 * p1, 4 * k2 - 2 * p2
    inverse_sd = math.exp(-lam / 2)
    z = y * inverse_sd
    z2 = z * z
    share = z2 / (D + z2)
    u, slope = (z2 - 1, -z2) if cell < 4 else ((NU + 1) * share - 1, -(NU + 1) * share * (1 - share))
    if cell == 0 or cell == 4:
        return lam / 2 + (z2 / 2 if cell == 0 else (NU + 1) / 2 * math.log(1 + z2 / D)), -u / 2, u, slope
    if cell == 1 or cell == 5:
        integral = G_INTEGRAL if cell == 1 else T_INTEGRAL
        power = G_POWER * math.exp(-BETA * z2 / 2) if cell == 1 else T_POWER * (1 - share) ** (BETA * (NU + 1) / 2)
        scale, driver = math.exp(-BETA * lam / 2), BETA * integral + (1 + BETA) * power * u
        slope = (1 + BETA) * power * (BETA * (u + 1) * u / 2 + slope)
        return scale * (integral - (1 + 1 / BETA) * power), -scale * driver / 2, driver, slope
    if cell == 2:
        pdf = G_PEAK * math.exp(-z2 / 2)
        sign, driver = math.erf(z / math.sqrt(2)), 1 / math.sqrt(math.pi) - 2 * pdf
    else:
        # With six degrees of freedom the distribution function is algebraic.
        rest = 1 - share
        pdf = T_PEAK * rest * rest * rest * math.sqrt(rest)
        sign = z * math.sqrt(rest / D) * (1 + rest / 2 + 3 * rest * rest / 8)
        driver = T_SPREAD - 2 * pdf * (D + z2) / (NU - 1)
    return (z * sign - driver) / inverse_sd, -driver / (2 * inverse_sd), driver, -z2 * pdf


@njit(fastmath=True)
def criterion(x, cell, returns, shift):
    level, phi, alpha = x[0], math.tanh(x[1]), math.log1p(math.exp(x[2]))
    lam, d0, d1, d2 = level, 1.0, 0.0, 0.0
    total, g0, g1, g2 = 0.0, 0.0, 0.0, 0.0
    for y in returns:
        score, first, driver, slope = day(cell, y, lam - shift)
        total, g0, g1, g2 = total + score, g0 + first * d0, g1 + first * d1, g2 + first * d2
        a = phi + alpha * slope
        d0, d1, d2 = a * d0 + 1 - phi, a * d1 + lam - level, a * d2 + driver
        lam = min(max(level + phi * (lam - level) + alpha * driver, -200.0), 200.0)
    n = len(returns)
    return total / n, np.array([g0, g1 * (1 - phi * phi), g2 / (1 + math.exp(-x[2]))]) / n


NODES, NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(16)


def fit(cell, returns, bandwidth):
    unit = bandwidth if CELLS[cell].endswith("M") else 1.0
    scaled, shift = returns / unit, 2 * math.log(unit)
    typical = (np.sqrt(np.abs(returns)).mean() / 0.82217896) ** 2
    centre = 2 * math.log(typical)
    slopes = [day(cell, typical * z / unit, centre - shift)[3] for z in NODES]
    mean_slope = -np.average(slopes, weights=NODE_WEIGHTS)
    starts = [[centre + level, math.atanh(phi), math.log(math.expm1(gain / mean_slope))] for level, phi, gain in STARTS]
    ends = [minimize(criterion, start, args=(cell, scaled, shift), jac=True, method="L-BFGS-B") for start in starts]
    best = min(ends, key=lambda end: end.fun).x
    return {"phi": math.tanh(best[1]), "alpha": math.log1p(math.exp(best[2]))}


def read_market(folder):
    table = pyarrow.feather.read_table(folder / "returns.arrow")
    summary = {row["key"]: row["value"] for row in csv.DictReader((folder / "summary.csv").open())}
    return table["return"].to_numpy()[: int(summary["train"])].copy(), float(summary["bandwidth"])


if __name__ == "__main__":
    markets = {f.name: read_market(f) for f in sorted(Path(sys.argv[1], "data/interim/preprocess/markets").iterdir())}
    fit(0, *next(iter(markets.values())))
    started = time.perf_counter()
    fits = {f"fit/{name}/{CELLS[c]}": fit(c, *market) for name, market in markets.items() for c in range(8)}
    seconds = time.perf_counter() - started
    results = {f"{key}/{name}": value for key, found in fits.items() for name, value in found.items()}
    print(json.dumps({"seconds": seconds, "results": results}))
