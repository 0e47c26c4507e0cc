"""A business-cycle assignment: stylised facts, Okun's law and the Phillips curve."""

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from output import show

import tsfilters as tsf

df = tsf.datasets.us_quarterly().loc["1948":"2019"]

res = df.drop(columns="unemployment").bp.fit("hp", log=True)
facts = res.moments("gdp", lags=2)
show("Stylised facts", facts, 2)

ols = smf.ols("tsf.bk(unemployment) ~ tsf.bk(gdp, log=True)", df).fit()
band = tsf.BandOLS.from_formula("unemployment ~ I(100 * np.log(gdp))", df).fit()
okun = {
    name: (fit.params.iloc[-1], fit.bse.iloc[-1], int(fit.df_resid))
    for name, fit in {"OLS on BK cycles": ols, "Band regression": band}.items()
}
columns = ["Slope", "Std. error", "Degrees of freedom"]
okun = pd.DataFrame.from_dict(okun, "index", columns=columns)
show("Okun's law", okun)

df = df.assign(inflation=400 * np.log(df["cpi"]).diff())
phillips = {}
for name, (low, high) in {
    "Under 1.5 years": (2, "1.5Y"),
    "1.5 to 8 years": ("1.5Y", "8Y"),
    "Over 8 years": ("8Y", np.inf),
}.items():
    fit = tsf.BandOLS.from_formula(
        "inflation ~ unemployment", df, low=low, high=high
    ).fit()
    phillips[name] = fit.params.iloc[0], fit.bse.iloc[0], int(fit.df_resid)
phillips = pd.DataFrame.from_dict(phillips, "index", columns=columns)
show("The Phillips curve by band", phillips, 2)
