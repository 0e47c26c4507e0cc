"""Variables in a formula that are arrays, or have missing values."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from dense import close, quarterly, walk

import tsfilters as tsf

DATA = pd.DataFrame({"y": quarterly(walk(60)), "x": quarterly(walk(60, seed=1))})


@pytest.mark.parametrize("kind", [np.asarray, lambda x: pd.DataFrame(x, DATA.index)])
def test_a_matrix_of_dummies_is_estimated_from_differences(kind):
    values = (np.arange(60)[:, None] >= [20, 45]).astype(float)
    steps = kind(values)  # noqa: F841
    res = tsf.HPFilter.from_formula("y ~ steps", DATA).fit()
    changes = sm.add_constant(np.diff(values, axis=0))
    expected = sm.OLS(np.diff(DATA["y"]), changes).fit().params[1:]
    close(res.regression.params.filter(like="steps"), expected)


def test_an_array_of_constants_is_not_subject_to_exclusion():
    coefs = np.array([0.01, -1.0, 3.0])
    res = tsf.HPFilter.from_formula(
        "y ~ np.polyval(coefs, x)", DATA, exclude="1990Q1"
    ).fit()
    used = DATA.drop(pd.Period("1990Q1"))
    ols = sm.OLS(used["y"], sm.add_constant(np.polyval(coefs, used["x"]))).fit()
    close(res.regression.params, ols.params)


def test_exclusion_does_not_fill_in_a_missing_regressor():
    data = DATA.assign(x=DATA["x"].mask(DATA.index == "1990Q1"))
    model = tsf.HPFilter.from_formula(
        "y ~ x.shift(1)", data, exclude="1990Q1", missing="interpolate"
    )
    no_cycle = DATA.index[model.fit().cycle.isna()]
    assert list(no_cycle.astype(str)) == ["1980Q1", "1990Q2"]
