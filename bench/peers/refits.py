"""arch's single fits, or its GJR refitted daily from warm starts. Usage: refits.py one|daily RETURNS_JSON"""

import json
import statistics
import sys
import time
import timeit
import warnings

import numpy as np
from arch import arch_model

warnings.simplefilter("ignore")
job, path = sys.argv[1:]
with open(path) as file:
    given = json.load(file)
returns, train = np.array(given["returns"]), given["train"]


def skewed(sample, volatility):
    return arch_model(sample - sample.mean(), mean="Zero", vol=volatility, p=1, o=1, q=1, dist="skewt")


def single_fits():
    """psf's fitModel gives standard errors and fitGarch does not, so arch is asked for the same."""
    sample = returns[:train]
    fits = {
        "garch": lambda: arch_model(sample, mean="Zero").fit(disp="off"),
        "gjr": lambda: skewed(sample, "GARCH").fit(disp="off").std_err,
        "aparch": lambda: skewed(sample, "APARCH").fit(disp="off").std_err,
    }
    return {name: statistics.median(timeit.repeat(fit, number=1, repeat=21)) for name, fit in fits.items()}


def daily_refits():
    started, estimates = time.perf_counter(), None
    for day in range(train, len(returns)):
        fit = skewed(returns[:day], "GARCH").fit(disp="off", starting_values=estimates)
        fit.forecast(horizon=1)
        estimates = fit.params.to_numpy()
    return {"seconds": time.perf_counter() - started, "refits": len(returns) - train}


print(json.dumps(daily_refits() if job == "daily" else single_fits()))
