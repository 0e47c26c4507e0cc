"""What a fit estimated from the data: its own coefficients, and a regression."""

from typing import Any

import numpy as np
import pandas as pd

from tsfilters.analysis.fit import Fit
from tsfilters.series.sample import Member, Sample


def estimates(fit: Fit, most: int | None = None) -> pd.DataFrame:
    """Return the kernel's estimates, with a column for each series."""
    sample = fit.sample
    members = list(sample.members(most))
    found = [fit.pipeline.fitted(member.block).estimates() for member in members]
    values = [[value[0] for value in each.values()] for each in found]
    keys = pd.Index([sample.key(member) for member in members])
    return pd.DataFrame(values, keys, list(found[0]), dtype=float).T


def regression(sample: Sample, member: Member) -> Any:
    """Return statsmodels' OLS of one series on the right side of the formula."""
    from statsmodels.regression.linear_model import OLS

    assert sample.regressors is not None
    rows = sample.timeline.rows[member.slots]
    rows = rows[rows >= 0]
    rows = rows[~np.isnan(sample.values[rows, member.column])]
    index = sample.container.index[rows]
    endog = pd.Series(
        sample.values[rows, member.column], index, name=sample.title(member)
    )
    exog = pd.DataFrame(sample.regressors.values[rows], index, sample.regressors.names)
    return OLS(endog, exog).fit()
