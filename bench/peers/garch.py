"""Baseline (c): one Gaussian GARCH(1,1) fit in arch, as the median of 21. Usage: garch.py RETURNS_ARROW"""

import json
import statistics
import sys
import timeit

import pyarrow.feather
from arch import arch_model

table = pyarrow.feather.read_table(sys.argv[1])
returns = table["return"].to_numpy()[table["train"].to_numpy() == 1]


def fit():
    return arch_model(returns, mean="Zero").fit(disp="off")


seconds = statistics.median(timeit.repeat(fit, number=1, repeat=21))
print(json.dumps({"seconds": seconds, "results": {"a": fit().params["alpha[1]"], "b": fit().params["beta[1]"]}}))
