"""Gaussian DCC(1,1) over Gaussian GARCH(1,1), as a careful user of NumPy and SciPy would write it: no loop over the days."""

import json
import sys
import time

import numpy as np
from scipy.optimize import minimize
from scipy.signal import lfilter

returns = np.loadtxt(sys.argv[1], delimiter=",")
started = time.perf_counter()
returns = returns - returns.mean(axis=0)


def variances(theta, y):
    omega, a, b = theta
    return lfilter([1], [1, -b], np.r_[np.mean(y**2), omega + a * y[:-1] ** 2])


def residuals(y):
    def score(theta):
        h = variances(theta, y)
        return np.mean(np.log(h) + y**2 / h) / 2

    bounds = [(1e-8, None), (0, 1), (0, 1)]
    stable = {"type": "ineq", "fun": lambda theta: 1 - theta[1] - theta[2]}
    fit = minimize(score, [0.02 * y.var(), 0.08, 0.9], method="SLSQP", bounds=bounds, constraints=stable, tol=1e-10)
    return y / np.sqrt(variances(fit.x, y))


z = np.column_stack([residuals(y) for y in returns.T])
target = np.cov(z.T)
lagged = np.concatenate([np.zeros((1, *target.shape)), z[:-1, :, None] * z[:-1, None, :]])


def score(theta):
    a, b = theta
    q = lfilter([1], [1, -b], (1 - a - b) * target + a * lagged, axis=0, zi=b * target[None])[0]
    scales = np.sqrt(np.einsum("tii->ti", q))
    w = z * scales
    log_determinant = 2 * np.log(np.einsum("tii->ti", np.linalg.cholesky(q)) / scales).sum(axis=1)
    distance = (w * np.linalg.solve(q, w[..., None])[..., 0]).sum(axis=1)
    return np.mean(log_determinant + distance) / 2


def from_shares(x):
    a = np.exp(x[0])
    return a, (1 - a) * (1 - np.exp(-x[1]))


fit = minimize(lambda x: score(from_shares(x)), [-4.5, 4], method="L-BFGS-B", bounds=[(-14, -0.5), (0, 12)], tol=1e-10)
a, b = from_shares(fit.x)
print(json.dumps({"seconds": time.perf_counter() - started, "a": a, "b": b}))
