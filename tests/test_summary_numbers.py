"""The numbers that summaries print, against statsmodels and the dense formulas."""

import csv

import numpy as np
import pytest
import statsmodels.api as sm
from dense import close, walk
from dense_clark import statsmodels_model
from scipy.stats import norm

import tsfilters as tsf

# Half a unit in the third decimal.
ROUNDING = 5.001e-4


def printed(summary, label):
    """Return the numbers in the row of a summary that has this label."""
    rows = csv.reader(summary.as_csv().splitlines())
    [cells] = [row[1:] for row in rows if row and row[0] == label]
    return [float(cell) for cell in cells]


def test_the_coefficient_table_of_clarks_model(gdp):
    y = 100 * np.log(gdp[:"2019"])
    res = y.bp.fit("uc")
    theirs = statsmodels_model(y.to_numpy()).smooth(
        res.params ** [2, 2, 2, 1, 1], cov_type="approx"
    )
    # statsmodels estimates variances, so the delta method applies.
    errors = np.asarray(theirs.bse) * np.r_[0.5 / res.params[:3], 1, 1]
    summary = res.summary()
    coef, se, z, p, *interval = np.transpose(
        [printed(summary, name) for name in res.params.index]
    )
    close(coef, res.params, ROUNDING / 10)
    close(se, errors, 1e-3)
    close(z * errors / res.params, 1, 0.005)
    close(p, 2 * norm.sf(abs(res.params / errors)), 1e-3)
    close(interval, norm.interval(0.95, res.params, errors), 2e-3)
    assert p.max() > 0.03


@pytest.mark.parametrize("use_t", [True, False])
def test_the_coefficient_table_of_a_band_regression(use_t):
    """The whole band is plain least squares."""
    y, x = np.diff(walk(40, 2), axis=0).T
    options = {"cov_type": "nonrobust", "use_t": use_t}
    ols = sm.OLS(y, sm.add_constant(x)).fit(**options)
    res = tsf.BandOLS(y, x, 2, np.inf, detrend=None).fit(**options)
    columns = [ols.params, ols.bse, ols.tvalues, ols.pvalues, ols.conf_int(0.2)]
    found = printed(res.summary(xname=["slope"], alpha=0.2), "slope")
    close(found, np.column_stack(columns)[1], ROUNDING)
    assert ols.pvalues[1] > 0.03
