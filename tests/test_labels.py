"""The labels of series, units and filters, on the way in and on the way out."""

import numpy as np
import pandas as pd
import pytest
from dense import close, hp, quarterly, walk

import tsfilters as tsf

Y = quarterly(walk(40))


def test_a_series_that_was_left_out_says_why():
    with pytest.warns(tsf.FilterWarning, match="left NaN"):
        res = pd.DataFrame({"y": Y, "void": np.nan}).bp.fit("hp")
    with pytest.raises(KeyError, match=r"void.* was left out.* is empty"):
        res["void"]


def test_a_series_that_one_unit_lacks_has_no_results():
    both = pd.DataFrame({"y": Y, "x": Y})
    res = pd.concat({"A": both, "B": both[["y"]]}).bp.fit("hp")
    close(res["x", "A"].cycle, hp(Y, 1600))
    with pytest.raises(KeyError, match="has no values here"):
        res["x", "B"]


@pytest.mark.parametrize("blank", ["country", "sector"])
def test_a_row_needs_every_part_of_its_unit(blank):
    data = Y.rename_axis("date").reset_index().assign(country="DE", sector="cars")
    data.loc[39, blank] = None
    with pytest.raises(ValueError, match="position 39 has values but no unit"):
        data.bp.hp(by=["country", "sector"])


def test_tuples_of_any_length_label_the_filters_of_a_comparison():
    filters = {("hp", 100): ("hp", {"lamb": 100}), ("hp",): "hp"}
    found = tsf.compare(Y, filters)
    assert list(found.cycles) == list(found.table.index) == list(filters)
    close(found.cycles.iloc[:, 0], hp(Y, 100))


def test_changing_a_dataset_later_changes_no_result():
    xr = pytest.importorskip("xarray")
    variables = {"y": ("time", walk(40)), "weight": ("sector", [0.4, 0.6])}
    data = xr.Dataset(variables, {"time": Y.index.to_timestamp().to_numpy()})
    res = tsf.HPFilter(data).fit()
    data["y"].values[:10] = data["weight"].values[:] = 0
    close(res.cycle["y"], hp(Y, 1600))
    close(res.cycle["weight"], [0.4, 0.6], 0)


def test_a_count_of_time_may_be_too_large_for_a_float():
    data = pd.DataFrame({"tick": 2**60 + np.arange(40), "y": walk(40)})[::-1]
    close(data.bp.hp(date="tick", freq="Q")["y"], hp(walk(40), 1600)[::-1])
