"""The reader refuses what is invalid or ambiguous, and names the remedy."""

import gzip
import io

import pandas as pd
import pytest
from files import PLAIN, read, table

import tsfilters as tsf
from tsfilters.support.messages import formatting_options


@pytest.mark.parametrize(
    ("text", "message", "option", "first"),
    [
        ("date;y\n2001;1.234\n2002;1.456\n", "decimal=", {"decimal": ","}, 1234),
        ("date\ty\n2001\t1,234\n2002\t1,456\n", "decimal=", {"decimal": ","}, 1.234),
        (
            "date,y\n1/2/2020,1\n1/3/2020,2\n1/4/2020,3\n",
            "dayfirst=",
            {"dayfirst": True},
            1,
        ),
        ("date,y\n1957:01,1\n1957:02,2\n1957:03,3\n", "freq=", {"freq": "Q"}, 1),
        (
            "date,y\n2001,1\n2002,secret\n2003,3\n",
            "row 3, column 2, 'secret'.*na_values=",
            {"na_values": "secret"},
            1,
        ),
        (
            "plant,year,y\n7,2001,1\n7,2002,2\n8,2001,3\n8,2002,4\n",
            "2001 appears again.*by=",
            {"by": "plant"},
            1,
        ),
    ],
)
def test_the_error_names_the_argument_that_settles_it(text, message, option, first):
    with pytest.raises(ValueError, match=message):
        read(text)
    assert read(text, **option).iloc[0, 0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("observation_date,GDP\n2001-01-01,\n2001-04-01,\n", "every value is missing"),
        ("DATE,GDP\n2001-01-01,.\n2001-04-01,.\n", "every value is missing"),
        ("observation_date,GDP\n", "headings, but no rows"),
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
        (PLAIN.replace("1402", '"1402'), "never closed"),
        (PLAIN.replace("1402", "1,402"), "more values than headings"),
        ("date,y,z\n2001,1,12 kg\n2002,2,13 kg\n2003,3,14 kg\n", "'12 kg'"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text"),
        (b"PK\x03\x04broken", "cannot be opened"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-9], "damaged"),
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


def test_two_years_among_plain_years_may_be_their_mean():
    with pytest.warns(tsf.FilterWarning, match="'2016-17' stands among plain years"):
        table("year,g / 2018,1 / 2019,2 / 2020,3 / / Memo: / 2016-17,3.5")
