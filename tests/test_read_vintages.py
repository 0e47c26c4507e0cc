"""Real-time data sets come back with a column for each vintage, oldest first."""

import numpy as np
import pandas as pd
import pytest
from dense import close
from files import read, table

import tsfilters as tsf

VINTAGES = pd.DataFrame(
    {
        "GDP_20190426": [1, np.nan, np.nan],
        "GDP_20190530": [1.1, np.nan, np.nan],
        "GDP_20190726": [1.1, 2, np.nan],
        "GDP_20191030": [1.2, 2, 3],
    },
    pd.period_range("2019Q1", periods=3, freq="Q", name="date"),
)
PERIODS = pd.DataFrame(
    [
        ["2019-01-01", 1, "2019-04-26", "2019-05-29"],
        ["2019-01-01", 1.1, "2019-05-30", "2019-10-29"],
        ["2019-01-01", 1.2, "2019-10-30", None],
        ["2019-04-01", 2, "2019-07-26", None],
        ["2019-07-01", 3, "2019-10-30", None],
    ],
    columns=["observation_date", "GDP", "realtime_start_date", "realtime_end_date"],
)
LAYOUTS = {
    "by vintage": VINTAGES.to_timestamp().to_csv(),
    "newest vintage first": VINTAGES.iloc[:, ::-1].to_csv(sep="\t", na_rep="."),
    "by period": PERIODS.to_csv(index=False),
    "by period, with tabs": PERIODS.to_csv(index=False, sep="\t", na_rep="."),
    "by period, reversed": PERIODS.iloc[::-1, ::-1].to_csv(na_rep="9999-12-31"),
    "with no ends": PERIODS.iloc[:, :3].to_csv(index=False),
}


def check(found, expected=VINTAGES):
    pd.testing.assert_frame_equal(found, expected, check_column_type=False)


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=list(LAYOUTS))
def test_alfred(text):
    check(read(text))


def test_alfreds_workbook(tmp_path):
    notes = ["Series ID: GDP", "Vintage Dates Specified:", *PERIODS.iloc[:, 2]]
    typed = PERIODS.astype(dict.fromkeys(PERIODS.columns.drop("GDP"), "datetime64[ns]"))
    with pd.ExcelWriter(tmp_path / "f.xlsx", engine="openpyxl") as book:
        pd.Series(notes).to_excel(book, sheet_name="README", index=False)
        typed.to_excel(book, sheet_name="Obs. By Real-Time Period", index=False)
    check(tsf.read(tmp_path / "f.xlsx"))


def test_a_withdrawn_value_ends():
    periods = PERIODS.copy()
    periods.loc[3, "realtime_end_date"] = "2019-10-29"
    close(read(periods.to_csv(index=False))["GDP_20191030"], [1.2, np.nan, 3])


def test_first_releases_are_one_series():
    firsts = PERIODS.drop_duplicates("observation_date").to_csv(index=False)
    assert read(firsts).to_dict("list") == {"GDP": [1, 2, 3]}


def test_only_new_and_revised_values():
    names = [f"GDP_{year}0130" for year in range(2002, 2010)]
    dates = pd.period_range("2001", periods=8, freq="Y", name="date")
    whole = pd.DataFrame(np.triu(np.ones((8, 8))), dates, names).replace(0, np.nan)
    whole += 0.5 * np.triu(np.ones((8, 8)), 1)  # Each value is revised once.
    check(read(whole.to_csv()), whole)
    with pytest.warns(tsf.FilterWarning, match="only new and revised"):
        check(read(whole.mask(whole == whole.shift(axis=1)).to_csv()), whole)


@pytest.mark.parametrize(
    "names", [["X99Q3", "X99Q4", "X00Q1"], ["X99M9", "X99M10", "X00M1"]]
)
def test_philadelphias_names_run_through_the_century(names):
    text = f"DATE,{','.join(names[::-1])} / 1998:Q4,3,2,1 / 1999:Q1,3,2,#N/A"
    assert list(table(text)) == names


def test_philadelphias_file(shared):
    path = shared / "downloads" / "philfed_routput_vintages.xlsx"
    found = tsf.read(path)
    published = pd.period_range("1965Q4", "2024Q1", freq="Q")
    assert list(found) == list(published.strftime("ROUTPUT%yQ%q"))
    close(found, pd.read_excel(path, engine="openpyxl", index_col=0))


def test_a_rebased_vintage_is_not_spliced_onto_the_old_base():
    old = pd.Series(np.arange(100.0, 140), pd.period_range("1980", "2019", freq="Y"))
    frame = pd.DataFrame({"G_20190101": old[:-1], "G_20200101": 1.2 * old[10:]})
    with pytest.warns(tsf.FilterWarning, match="lacks dates"):
        close(read(frame.to_csv()), frame)


@pytest.mark.parametrize(
    ("count", "last"), [(2, [99, 100.4, 101]), (3, [99, 100.4, 101.2, 102])]
)
def test_new_and_revised_values_of_few_vintages(count, last):
    lines = [
        "observation_date,GDP_20190426,GDP_20190726,GDP_20191030",
        "2018-10-01,99.0,,",
        "2019-01-01,100.0,100.4,",
        "2019-04-01,,101.0,101.2",
        "2019-07-01,,,102.0",
    ]
    text = "\n".join(",".join(line.split(",")[: count + 1]) for line in lines)
    with pytest.warns(tsf.FilterWarning, match="hold only new and revised"):
        close(read(text).iloc[:, -1].dropna(), last)


def test_second_estimates_of_several_series_are_completed():
    first = pd.Series(np.arange(100.0, 140), pd.period_range("1980", "2019", freq="Y"))
    second = first.where(first < 138, first + 0.5)
    names = ["GDP_20190426", "CPI_20190510", "GDP_20190530", "CPI_20190410"]
    whole = pd.concat([first, 2 * second, second, 2 * first], axis=1, keys=names)
    written = whole.copy()
    written.iloc[:-2, 1:3] = np.nan
    with pytest.warns(tsf.FilterWarning, match="hold only new and revised"):
        found = read(written.to_csv())
    assert found.to_dict("list") == whole.to_dict("list")
    assert list(found) == names
