"""Tomorrow's value at risk of each file in a folder, by a loop over arch's GJR with a skewed t."""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from arch import arch_model

warnings.simplefilter("ignore")
risks = {}
for path in sorted(Path(sys.argv[1]).glob("*.csv")):
    returns = 100 * np.log(pd.read_csv(path)["Close"].dropna()).diff().dropna()
    model = arch_model(returns - returns.mean(), mean="Zero", p=1, o=1, q=1, dist="skewt")
    fit = model.fit(disp="off")
    variance = fit.forecast(horizon=1).variance.iloc[-1, 0]
    risks[path.stem] = returns.mean() + np.sqrt(variance) * model.distribution.ppf(0.01, fit.params.iloc[-2:])
print(json.dumps(risks))
