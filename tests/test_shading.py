"""What figures and reports shade or hatch, and the names that a report may have."""

import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk
from matplotlib.dates import date2num
from matplotlib.figure import Figure

import tsfilters as tsf

Y = quarterly(walk(32), "2003Q1")


@pytest.fixture
def saved(monkeypatch):
    """The figures that go into a report. They are not rendered, which is slow."""
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda self, *_, **__: figures.append(self))
    return figures


def spans(ax, label):
    """Return the left and right end of each patch with this label."""
    to_data = ax.transData.inverted()
    patches = [patch for patch in ax.patches if patch.get_label() == label]
    return [to_data.transform(patch.get_extents())[:, 0] for patch in patches]


def test_the_hatching_covers_the_excluded_dates_alone():
    res = Y.bp.fit("hp", exclude=[slice("2005Q1", "2005Q3"), "2010Q4"])
    runs = [["2005-01-01", "2005-07-01"], ["2010-10-01", "2010-10-01"]]
    half_a_quarter = np.array([-46, 46])
    expected = date2num(np.array(runs, "datetime64[D]")) + half_a_quarter
    close(spans(res.plot().axes[0], "Excluded"), expected, 1)


@pytest.mark.parametrize("make", [tsf.HPFilter(Y).fit, lambda: Y.bp.compare(["hp"])])
@pytest.mark.parametrize("options", [{}, {"recessions": True}])
def test_a_report_shades_recessions_only_on_request(make, options, saved, tmp_path):
    make().save_report(tmp_path / "report.html", **options)
    shaded = any(spans(ax, "Recession") for figure in saved for ax in figure.axes)
    assert shaded == bool(options)


def test_small_panels_are_scaled_to_the_dates_that_are_not_excluded(saved, tmp_path):
    data = pd.DataFrame(walk(32, 13), Y.index)
    data.loc["2008Q4"] -= 50
    res = data.bp.fit("hp", exclude="2008Q4")
    res.save_report(tmp_path / "report.html")
    bottom, top = saved[0].axes[0].get_ylim()
    interval = res[0].conf_int(0.1)
    assert -10 < bottom < interval["lower"].min()
    assert interval["upper"].max() < top < 10


@pytest.mark.usefixtures("saved")
def test_a_report_may_have_any_name_but_that_of_a_data_file(tmp_path):
    res = Y.bp.fit("hp")
    res.save_report(tmp_path / "report.v2")
    for name in ("new.csv", "new.XLSX"):
        with pytest.raises(ValueError, match=r"ends in \.html"):
            res.save_report(tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["report.v2"]
