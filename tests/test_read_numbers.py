"""How the reader takes numbers, and that its fast paths change nothing."""

import csv
import io
import runpy
import warnings
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from dense import close
from files import DATES, read, table
from hypothesis import given, settings
from hypothesis import strategies as st
from manual import DOCS

import tsfilters as tsf
from tsfilters.io.grid import cells, delimited
from tsfilters.support.numbers import parse_number, plain_numbers, short_decimals


def test_a_dash_is_zero_only_beside_other_marks_and_negative_values():
    close(
        read("date,y\n2001,...\n2002,-0.5\n2003,-\n2004,1\n")["y"], [np.nan, -0.5, 0, 1]
    )
    close(read("date,y\n2002,-0.5\n2003,-\n2004,1\n")["y"], [-0.5, np.nan, 1])
    close(
        read("date,y\n2001,...\n2002,5\n2003,-\n2004,6\n")["y"], [np.nan, 5, np.nan, 6]
    )


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((mark, np.nan) for mark in (": m", ":u", ": bdep", ": @C", "F")),
        ("(12.5)", -12.5),
        ('"(1,234.5)"', -1234.5),
        ("($12.5)", -12.5),
        ("１２．５", 12.5),
        *((f"12.5{mark}", 12.5) for mark in ("¹", " ²", "¹⁰", "⁽³⁾", "ᵖ")),
        *((mark, np.nan) for mark in (".a", ".e", ".z", "..¹")),
    ],
)
def test_cells(cell, value):
    close(table(f"year,y / 2001,1.5 / 2002,{cell} / 2003,2")["y"], [1.5, value, 2])


@pytest.mark.parametrize("cell", ["10³", "10¹²", "2×10³", ".ab"])
def test_a_power_is_no_footnote_and_two_letters_are_not_missing(cell):
    with pytest.raises(ValueError, match="row 3, column 2"):
        table(f"year,y / 2001,1.5 / 2002,{cell} / 2003,2")


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("year,y / 2001,1.5 / 2002,-999.0 / 2003,2", -999),
        ("year,y / 2001,1.5 / 2002,-999 / 2003,2", "-999.00"),
        ("year;y / 2001;1,5 / 2002;-99,9 / 2003;2", -99.9),
        ("year;y / 2001;1,5 / 2002;-99,90 / 2003;2", "-99.9"),
    ],
)
def test_marks_for_missing_match_as_numbers(text, mark):
    close(table(text, na_values=[mark])["y"], [1.5, np.nan, 2])


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("year,y / 2001,1.5M / 2002,2M", "row 2, column 2"),
        ("year,x,y / 2001,1,2 / 2002,2,1.5M", "row 3, column 3"),
        ("item,2001,2002 / a,1,2 / b,1.5M,2M", "row 3, column 2"),
    ],
)
def test_a_number_with_a_unit_is_refused_by_its_place(text, place):
    with pytest.raises(ValueError, match=f"{place}, '1.5M'"):
        table(text)


NUMBERS = st.one_of(
    st.integers(-3000, 3000).map(str),
    st.floats(-1e6, 1e6).map(repr),
    st.floats(-1e4, 1e4).map("{:.3f}".format),
)
ODD = st.sampled_from(
    [
        "",
        ".",
        ": c",
        "F",
        "-",
        "nan",
        "inf",
        "1e999",
        "1_0",
        "(2)",
        "3 p",
        "-999.0",
        "٣",
        "1,234",
        "1.5M",
        "+.5",
        "5.",
        "abc",
    ]
)


@pytest.mark.parametrize("decimal", [".", ","])
@given(st.lists(NUMBERS | ODD | st.text("0123456789.,eE+-_ ", max_size=6), min_size=1))
def test_a_column_at_once_gives_the_numbers_of_its_cells(decimal, texts):
    for text, value in zip(texts, plain_numbers(texts, decimal), strict=True):
        assert np.isnan(value) or value == parse_number(text, decimal)


def outcome(text, **options):
    """Return the table or the error, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = read(text, **options).to_csv()
        except ValueError as error:
            found = str(error)
    return found, [str(warning.message) for warning in caught]


def nothing_is_plain(texts, decimal):
    return np.full(len(texts), np.nan)


@pytest.mark.parametrize("layout", ["down", "across", "long"])
@pytest.mark.parametrize(("sep", "decimal"), [(",", "."), (";", ",")])
@given(
    st.lists(NUMBERS, min_size=15, max_size=15),
    st.dictionaries(st.integers(0, 14), ODD, max_size=3),
    st.sampled_from([None, -999]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_the_fast_and_the_slow_path_agree(
    layout, sep, decimal, texts, odd, mark, quoting
):
    texts = [odd.get(i, text).replace(".", decimal) for i, text in enumerate(texts)]
    frame = pd.DataFrame(np.reshape(texts, (5, 3)), DATES, ["a", "b", "c"])
    laid_out = {"down": frame, "across": frame.T, "long": frame.unstack()}[layout]
    text = laid_out.to_csv(sep=sep, quoting=quoting, header=layout != "long")
    fast = outcome(text, na_values=mark)
    with (
        mock.patch.object(cells, "plain_numbers", nothing_is_plain),
        mock.patch.object(delimited, "_split", return_value=None),
    ):
        assert outcome(text, na_values=mark) == fast


@given(
    st.lists(
        st.lists(st.text('a1,"\n ', max_size=4), min_size=3, max_size=3), min_size=1
    )
)
def test_blocks_of_text_give_the_cells_that_were_written(rows):
    rows = [*rows, ["x", "y", "z"]]
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(rows)
    with mock.patch.object(delimited, "_BLOCK", 8):
        grid = delimited.grid_of_text(stream.getvalue().encode(), None, ",")
    assert grid.cells.tolist() == [[cell.strip() for cell in row] for row in rows]


@given(st.lists(st.tuples(st.sampled_from(["a", "b", "", 1.5]), st.integers(1, 60))))
def test_runs_of_cells_are_numbered_as_pandas_numbers_them(runs):
    column = np.array([cell for cell, count in runs for _ in range(count)], object)
    with mock.patch.object(cells, "_BATCH", 20):
        codes, distinct = cells.factorized(column)
    expected = pd.factorize(column)
    assert (codes.tolist(), distinct) == (expected[0].tolist(), expected[1].tolist())


def test_the_benchmarks_files_are_read_as_pandas_reads_them(tmp_path):
    script = runpy.run_path(str(DOCS / "scripts" / "reader_files.py"))
    script["write_wide"](tmp_path / "wide.csv", 200, 70)
    script["write_long"](tmp_path / "long.csv", 200, 70)
    expected = pd.read_csv(tmp_path / "wide.csv", index_col=0)
    for name in ("wide.csv", "long.csv"):
        found = tsf.read(tmp_path / name)
        assert list(found) == list(expected)
        assert list(found.index.strftime("%Y-%m-01")) == list(expected.index)
        close(found, expected)


SHORT = st.from_regex(r"-?([0-9]{1,8}\.?[0-9]{0,7}|\.[0-9]{1,15})", fullmatch=True)


@settings(max_examples=200)
@given(st.lists(SHORT, min_size=1, max_size=8))
def test_short_decimals_are_pythons_to_the_last_bit(texts):
    found = short_decimals("\0".join(texts), len(texts))
    assert found.tobytes() == np.array([float(text) for text in texts]).tobytes()


@pytest.mark.parametrize(
    "odd", ["", "-", ".", "-.", "1.2.3", "1-2", "--1", "1e3", "1 2", "1" * 16, "1\x002"]
)
@pytest.mark.parametrize("beside", ["1.5", "15"])
def test_other_text_is_no_short_decimal(odd, beside):
    assert short_decimals(f"{beside}\0{odd}\0{beside}", 3) is None


@pytest.mark.parametrize("slip", [None, 50, 5_000, 11_999])
def test_dates_that_repeat_are_factorized_like_any_others(slip):
    column = np.array(["date", *(f"d{i % 250}" for i in range(12_000))], dtype=object)
    if slip is not None:
        column[slip] = "other"
    codes, distinct = cells.factorized(column)
    expected_codes, expected = pd.factorize(column)
    assert (codes.tolist(), distinct) == (expected_codes.tolist(), expected.tolist())
