"""The reader refuses what is invalid or ambiguous, and names the remedy."""

import io

import pandas as pd
import pytest
from files import PLAIN, read, table

import tsfilters as tsf
from tsfilters.support.messages import formatting_options


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,age\nAda,36\nBob,41\n", "No dates"),
        (PLAIN.replace("1402", "14O2"), "row 5, column 2, '14O2'"),
        (PLAIN.replace("1200.5,-1.5", "abc,def"), "row 2, column 2, 'abc'"),
        (PLAIN.replace("1402", '"14,02"'), "decimal mark"),
        (PLAIN.replace("1402", "1e999"), "'1e999'"),
        (PLAIN.replace("2002Q2", "2002Q7"), "row 5, column 1, '2002Q7' is not a date"),
        (PLAIN.replace("2002Q3", "2002Q7"), "'2002Q7' is not a date"),
        (PLAIN.replace("2001Q3", "2OO1Q3"), "'2OO1Q3' is not a date"),
        (PLAIN.replace("2002Q2", ""), "there is no date"),
        (PLAIN.replace("2002Q2", "2002Q1"), "2002Q1 appears again in row 5"),
        ("date,y,z\n2001,1,12 kg\n2002,2,13 kg\n2003,3,14 kg\n", "'12 kg'"),
    ],
)
def test_errors_are_never_silent(content, message):
    with pytest.raises(ValueError, match=f"data.csv: .*{message}"):
        read(content)


def test_errors_name_options_as_the_caller_spells_them():
    def as_flag(name, value):
        return f"--{name}"

    with formatting_options(as_flag), pytest.raises(ValueError, match="--fiscal_start"):
        table("Year,Quarter,GDP / 2011-12,Q3,1 / ,Q4,2")


def test_a_heading_that_only_holds_the_letters_of_note_is_a_series(tmp_path):
    path = tmp_path / "money.csv"
    path.write_text(
        "date,Coins,Banknotes\n2001,1,abc\n2002,2,def\n2003,3,4.5\n2004,4,g\n"
    )
    with pytest.raises(ValueError, match="'abc'"):
        tsf.read(path)


def test_a_numbered_name_that_is_taken_keeps_its_name(tmp_path):
    (tmp_path / "a.csv").write_text("date,series 2,\n2001,1,2\n2002,3,4\n")
    assert list(tsf.read(tmp_path / "a.csv")) == ["series 2", "series 2 (2)"]


@pytest.mark.parametrize(
    "rows",
    [
        "year,month,v / {},11,1 / ,12,2 / 2001,1,3 / ,2,4 / ,3,5",
        "year,month,v / {},Nov,1 / ,Dec,2 / 2001,Jan,3 / ,Feb,4 / ,Mar,5",
        "year,quarter,v / {},3,1 / ,4,2 / 2001,1,3 / ,2,4 / ,3,5",
    ],
)
def test_rows_above_the_first_year_are_not_dropped(rows):
    frame = pd.read_csv(io.StringIO(rows.format("").replace(" / ", "\n")))
    for route in (lambda: table(rows.format("")), frame.bp.hp):
        with pytest.raises(ValueError, match="first periods have no year"):
            route()
    assert list(table(rows.format(2000))["v"]) == [1, 2, 3, 4, 5]
