"""What Python's arch makes of the returns and losses that cross-check.js sends on standard input."""

import json
import sys

import numpy as np
import pandas as pd
from arch.bootstrap import MCS
from arch.univariate import APARCH, GARCH, Normal, SkewStudent, StudentsT, ZeroMean

given = json.load(sys.stdin)


class StudentSix(StudentsT):
    def bounds(self, resids):
        return [(6.0, 6.0)]

    def starting_values(self, std_resid):
        return np.array([6.0])


def garch(density, ours):
    # psf's first variance is the sample's. arch's is omega + (a + b) * backcast, so this backcast gives the same one.
    backcast = (ours["firstVariance"] - ours["omega"]) / (ours["a"] + ours["b"])
    model = ZeroMean(np.array(given["returns"]), volatility=GARCH(), distribution=density, rescale=False)
    fit = model.fit(disp="off", backcast=backcast, tol=1e-12)
    omega, a, b = fit.params.iloc[:3]
    return {"omega": omega, "a": a, "b": b, "score": -fit.loglikelihood / fit.nobs}


def aparch(ours):
    omega, a, gamma, b, delta, nu, skew = (ours["estimates"][name] for name in "omega a gamma b delta nu skew".split())
    backcast = ((ours["firstVariance"] ** (delta / 2) - omega) / (a + b)) ** (2 / delta)
    volatility = APARCH(o=1)
    volatility.backcast = lambda resids: backcast
    model = ZeroMean(np.array(given["returns"]), volatility=volatility, distribution=SkewStudent(), rescale=False)
    fit = model.fit(disp="off", tol=1e-12, options={"maxiter": 1000})
    # arch has Hansen's form of the same density.
    hansen = (skew**2 - 1) / (skew**2 + 1)
    *rest, lam = fit.params
    return {
        "atOurs": model.fix([omega, a, gamma, b, delta, nu, hansen]).loglikelihood,
        "best": fit.loglikelihood,
        "estimates": dict(zip("omega a gamma b delta nu skew".split(), [*rest, ((1 + lam) / (1 - lam)) ** 0.5])),
    }


def p_values(losses, method):
    mcs = MCS(pd.DataFrame(losses), size=0.1, reps=given["draws"], block_size=20, method=method, seed=1)
    mcs.compute()
    return mcs.pvalues["Pvalue"].to_dict()


json.dump(
    {
        "garch": [garch(density, ours) for density, ours in zip([Normal(), StudentSix()], given["garch"])],
        "aparch": aparch(given["aparch"]),
        "mcs": {name: {"range": p_values(each, "R"), "max": p_values(each, "max")} for name, each in given["losses"].items()},
    },
    sys.stdout,
)
