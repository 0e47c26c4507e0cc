"""Each message about a file's format or layout has a remedy that gives the truth."""

import gzip
import io
import re
import zipfile

import pandas as pd
import pytest
from dense import close
from files import (
    EXPECTED,
    PLAIN,
    SHEET,
    by_date,
    edited,
    following,
    read,
    same,
    table,
    xls,
    xlsx,
)
from remedies import advises, each
from statsmodels.tsa.filters.hp_filter import hpfilter

import tsfilters as tsf
from tsfilters.io.grid import cells

YEARS = {"2001": 1, "2002": 2}
LATER = {"2003": 3, "2004": 4}
BOTH = {"x": {"2001": 5, "2002": 6}, "y": YEARS}
QUARTERS = {f"{2001 + i // 4}Q{i % 4 + 1}": i + 1 for i in range(8)}

GOOD = "d,y / 2001,1 / 2002,2"
POINTS = "d;y / 2001;1.000 / 2002;2.000"
SECRET = "d,y / 2001,1 / 2002,2 / 2003,secret"
PLANTS = "k,year,y / 7,2001,5 / 7,2002,6 / 8,2001,1 / 8,2002,2"
BY_PLANT = {"7": BOTH["x"], "8": YEARS}
EXTRA = "d,y / 2001,1,5 / 2002,2,6"
STACKED = "d,x,y / 2001,5,1 / 2002,6,2 / d,a,b / 2003,3,3"
BESIDE = "d,x,date,y / 2001,5,2003,3 / 2002,6,2004,4"
TEXT = "d,x,y / 2001,five,1 / 2002,six,2"
EMPTY = "d,x,y / 2001,,1 / 2002,,2"
TOTALS = "Year,Q1,Q2,Q3,Q4,Total / 2001,1,2,3,4,10 / 2002,5,6,7,8,26"
NO_VALUES = "every value is missing. Download the series again"

# A mistake is a file, or a file and options. See `following` for the remedies.
CELLS = [
    ("d,y / 2001,1M / 2002,2M", "with no unit", ("M", ""), YEARS),
    (POINTS, "Pass decimal='.'", {"decimal": "."}, YEARS),
    (POINTS, "or decimal=','", {"decimal": ","}, {"2001": 1000, "2002": 2000}),
    (SECRET, "'secret' is not a number", ("secret", "3"), YEARS | {"2003": 3}),
    (SECRET, "pass it in na_values=", {"na_values": "secret"}, YEARS),
    (
        "d,k,value / 2001,A,1 / 2002,A,2 / 2001,B,few / 2002,B,secret / 2003,B,low",
        "it means missing",
        {"na_values": ["few", "secret", "low"]},
        YEARS,
    ),
    (
        ("d;y / 2001;1,0 / 2002;2,0", {"decimal": "."}),
        "check decimal=",
        {"decimal": ","},
        YEARS,
    ),
    ('d,y / 2001,"1 / 2002,2', "Close or remove it", ('"', ""), YEARS),
    (GOOD + ' / "Notes' + " / text" * 30_000, "Row 4: field larger", ('"', ""), YEARS),
    (
        "d,y / 2001,1 / 2002,2,000",
        "Put quotes",
        ("2,000", '"2,000"'),
        YEARS | {"2002": 2000},
    ),
    (EXTRA, "or add a heading", ("y", "y,x"), BOTH),
    ((GOOD.replace(",", ";"), {"sep": "; "}), "such as ';'", {"sep": ";"}, YEARS),
    ((GOOD.replace(",", "   "), {"sep": r"\s+"}), "or ' ' for", {"sep": " "}, YEARS),
    ((GOOD, {"sheet": "Data"}), "is not one. Leave it out", {"sheet": None}, YEARS),
]
LAYOUTS = [
    ("d,y / 2001,1 / 2001,1 / 2002,2", "Delete the repeat", ("y / 2001,1", "y"), YEARS),
    (PLANTS, "tell them apart with by=", {"by": "k"}, BY_PLANT),
    (
        (PLANTS, {"by": "K"}),
        "by='K'. Leave it out, or use one of 'k'",
        {"by": "k"},
        BY_PLANT,
    ),
    ((EMPTY.replace("x", "note"), {"by": "note"}), "no keys", {"by": None}, YEARS),
    (STACKED, "a sheet of its own", (" / d,a,b / 2003,3,3", ""), BOTH),
    (STACKED, "or delete the row", ("d,a,b", "", "3,3,3", "3,,"), BOTH),
    (
        BESIDE,
        "Give each table a file",
        ("d,x,", "", "2001,5,", "", "2002,6,", ""),
        LATER,
    ),
    (
        BESIDE,
        "only one, pass date=",
        {"date": "d"},
        BOTH | {"y": {"2001": 3, "2002": 4}},
    ),
    (
        BESIDE.replace("d,", "date,"),
        "'2003' seems to date",
        ("03", "01", "04", "02"),
        BOTH | {"y": {"2001": 3, "2002": 4}},
    ),
    (
        "k,2001,2002 / a,1,2 / k,2003,2004 / b,3,4",
        "a file or a sheet of its own.",
        ("k,2001,2002 / a,1,2 / ", ""),
        LATER,
    ),
    (
        "k,d,y / A,2001,1 / a,2002,2 / A,2002, / a,2001,",
        "spell them alike",
        ("a,2002,2 / A,2002, / a,2001,", "A,2002,2"),
        YEARS,
    ),
    (TEXT, "'x'. Write their values as numbers", ("five", "5", "six", "6"), BOTH),
    (TEXT, "or delete them", ("five,", "", "six,", "", "x,", ""), YEARS),
    (EMPTY.replace(",,", ",#REF!,"), "hold text", ("x,", "", "#REF!,", ""), YEARS),
    ("k,2001,2002 / y,1,2 / x,five,six", "rows hold text", ("five,six", "5,6"), BOTH),
    (TOTALS, "or delete them", (",Total", "", ",10", "", ",26", ""), QUARTERS),
]
EMPTY_SERIES = [
    (
        EMPTY,
        "no values, and are left out: 'x'. Fill",
        (",,1", ",5,1", ",,2", ",6,2"),
        BOTH,
    ),
    (EMPTY.replace(",,", ",NA,"), "or delete them", ("x,", "", "NA,", ""), YEARS),
    ("d,y / 2001, / 2002,", NO_VALUES, ("1,", "1,1", "2,", "2,2"), YEARS),
    ("date,y", "no rows. Download the series again", ("date,y", GOOD), YEARS),
    (" / ", "empty. Download or save it again", (" / ", GOOD), YEARS),
    ((GOOD, {"by": "y"}), "take them out of by=", {"by": None}, YEARS),
    ((GOOD, {"na_values": [1, 2]}), "out of na_values=", {"na_values": None}, YEARS),
    ((GOOD, {"na_values": ["1.0", "2.0"]}), "na_values=", {"na_values": []}, YEARS),
]


@each(CELLS + LAYOUTS + EMPTY_SERIES)
def test_tables(mistake, advice, followed, truth):
    assert by_date(following(mistake, advice, followed)) == truth


@pytest.mark.parametrize("mark", ["", ":"])
@pytest.mark.parametrize(
    "text",
    [
        "geo,2001,2002 / A,{},{}",
        "geo,year,y / A,2001,{} / A,2002,{}",
        "geo,year,value,decimals / A,2001,{},3 / A,2002,{},3",
        "id,year,value / 5,2001,{} / 5,2002,{}",
    ],
)
def test_a_download_with_no_values_is_made_again(text, mark):
    with advises(NO_VALUES):
        table(text.format(mark, mark))
    assert by_date(table(text.format(1, 2)).iloc[:, -1:]) == YEARS


def test_totals_beside_the_quarters_are_read_as_annual():
    found = following(TOTALS, "'Total'. Read those with freq='Y'", {"freq": "Y"})
    assert by_date(found)["Total"] == {"2001": 10, "2002": 26}


@pytest.mark.parametrize(
    "text",
    [
        "d,q,a / 2001Q1,1, / 2001Q2,2, / 2001,,1 / 2002,,2",
        "k,d,value / q,2001Q1,1 / q,2001Q2,2 / a,2001,1 / a,2002,2",
    ],
)
def test_series_of_another_frequency_are_read_in_turn(text):
    with advises("left out: 'a'. To get them, read the file again with another freq="):
        table(text, freq="Q")
    with pytest.warns(UserWarning, match="left out: 'q'"):
        assert by_date(table(text, freq="Y")) == YEARS


def test_averages_with_no_heading_get_one_or_are_deleted():
    months = pd.period_range("2001-01", periods=12, freq="M")
    frame = pd.DataFrame({"y": range(12)}, months.rename("date"))
    means = frame.assign(mean=frame["y"].rolling(3).mean()[2::3]).to_csv()
    with advises("Give it a heading and choose it with freq=, or delete it"):
        read(means.replace(",mean", ""))
    with pytest.warns(UserWarning, match="another frequency, and are left out: 'y'"):
        assert read(means, freq="Q")["mean"].tolist() == [1, 4, 7, 10]
    assert read(frame.to_csv())["y"].tolist() == list(range(12))


def test_an_irregular_series_beside_a_monthly_one_gets_its_own_file():
    monthly = [f"m,2001-{month:02}-01,{month}" for month in range(1, 5)]
    days = {"2001-01-09": 1, "2001-01-20": 2, "2001-03-05": 3}
    irregular = [f"z,{day},{value}" for day, value in days.items()]
    with advises("'z' has several values in 2001-01. Correct the dates, or give that"):
        read("\n".join(["series,date,y", *monthly, *irregular]))
    assert by_date(read("\n".join(["series,date,y", *irregular]))) == days


# Real-time data

RELEASES = (
    "date,G,realtime_start / 2001,1,2003-01-30 / 2002,2,2003-01-30 / 2002,3,2004-01-30"
)
VINTAGES = {"G_20030130": YEARS, "G_20040130": YEARS | {"2002": 3}}
REPEAT = RELEASES + " / 2002,9,2004-01-30"
SEVERAL = RELEASES.replace(" / ", ",A / ").replace("start,A", "start,geo") + ",A"
REAL_TIME = [
    (
        REPEAT,
        "row 5, column 3, the value of 2002 needs a day",
        ("2002,9,2004-01-30", ""),
    ),
    (RELEASES.replace("2004-01-30", ""), "has. Correct it", (",3,", ",3,2004-01-30")),
    (
        RELEASES.replace("2004-01-30", "soon"),
        "Under 'realtime_start': 'soon' is not a date. Correct it",
        ("soon", "2004-01-30"),
    ),
    (
        SEVERAL + " / 2001,7,2003-01-30,B",
        "'A', 'B'. Give each a file of its own",
        (" / 2001,7,2003-01-30,B", ""),
    ),
    (
        "date,G_20030130,G_20040130 / 2001,1, / 2002,2,3",
        "or download all observations by vintage date",
        ("1, /", "1,1 /"),
    ),
]


@each([(*row, VINTAGES) for row in REAL_TIME])
def test_vintages(mistake, advice, followed, truth):
    assert by_date(following(mistake, advice, followed)) == truth


def test_a_vintage_of_revised_values_is_filled():
    with pytest.warns(UserWarning, match=r"'G_20040130' lacks dates.*ffill\(axis=1\)"):
        found = table("date,G_20030130,G_20040130 / 2001,1, / 2002,2,3")
    assert found["G_20040130"].count() == 1
    assert by_date(found.ffill(axis=1)) == VINTAGES


def test_all_vintages_show_a_value_that_was_withdrawn():
    text = "date,G_20030130,G_20040130 / 2001,1, / 2002,2, / 2003,,3"
    found = following(text, "to be sure, download all", ("2,2,", "2,2,2"))
    assert by_date(found)["G_20040130"] == {"2002": 2, "2003": 3}


# Formats

ROWS = [line.split(",") for line in PLAIN.splitlines()]
CSV, XLSX, XLS = PLAIN.encode(), xlsx(ROWS), xls(ROWS)
GZIP = gzip.compress(CSV)


def zipped(name, content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(name, content)
    return stream.getvalue()


def with_password(raw):
    """Rename the stream of a workbook, which a password replaces with another."""
    return raw.replace("Workbook".encode("utf-16-le"), "Encrypte".encode("utf-16-le"))


def pickled(frame):
    stream = io.BytesIO()
    frame.to_pickle(stream)
    return stream.getvalue()


FORMATS = [
    (pickled(EXPECTED), "has a zero byte. Save it as CSV", EXPECTED.to_csv()),
    (GZIP[:-9], "Download it again", GZIP),
    (zipped("data.csv", CSV), "If it is a zip archive, unpack it", CSV),
    (zipped("content.xml", "<a/>"), "or save it as xlsx", XLSX),
    (XLSX[:2000], "otherwise download it again", XLSX),
    (XLS[:2000], "cannot be opened as xls (", XLS),
    (with_password(XLS), "save it as xlsx with no password", XLSX),
]


@each([(*row, EXPECTED) for row in FORMATS])
def test_formats(mistake, advice, followed, truth):
    with advises(advice):
        read(mistake)
    pd.testing.assert_frame_equal(read(followed), truth, check_column_type=False)


def test_a_sheet_is_chosen():
    stream = io.BytesIO()
    with pd.ExcelWriter(stream, engine="openpyxl") as book:
        for name, frame in {"Old": EXPECTED / 2, "New": EXPECTED}.items():
            frame.to_timestamp().to_excel(book, sheet_name=name)
    raw = stream.getvalue()
    with advises("'Old', 'New' all have data. Choose one with sheet="):
        read(raw)
    with advises("no sheet='new'. Use one of 'Old', 'New', or a position from 0"):
        read(raw, sheet="new")
    same(read(raw, sheet="New"))
    same(read(raw, sheet=1))


def test_the_day_numbers_of_a_workbook_are_named():
    rows = [[20089, 1], [20090, 2]]
    with advises("It is read as a spreadsheet's. Name the column 'statadate'"):
        read(xlsx([["date", "y"], *rows]))
    found = read(xlsx([["statadate", "y"], *rows]))
    assert by_date(found) == {"2015-01-01": 1, "2015-01-02": 2}


def test_formulas_are_saved_with_their_values():
    raw = xlsx([["year", "y"], [2000, 0], [2001, 1], [2002, "=B3*2"]])
    with advises("Open the file in a spreadsheet program, and save it again"):
        read(raw)
    # That program writes the value after the formula.
    raw = edited(raw, SHEET, lambda xml: re.sub("</f>.*?</c>", "</f><v>2</v></c>", xml))
    assert by_date(read(raw)) == {"2000": 0} | YEARS


@pytest.mark.parametrize(("limit", "size"), [("MAX_CELLS", 20), ("MAX_BYTES", 120)])
def test_a_large_file_is_cut_down_or_loaded_with_pandas(limit, size, monkeypatch):
    monkeypatch.setattr(cells, limit, size)
    large = EXPECTED.assign(Basel=1.125, Genf=2.125).to_csv()
    with advises("Cut it down, or load it with pandas"):
        read(large)
    same(read(PLAIN))
    loaded = pd.read_csv(io.StringIO(large), usecols=["date", "Bern"])
    close(tsf.hp(loaded)["Bern"], hpfilter(EXPECTED["Bern"], 1600)[0], 1e-8)


# Encodings


@each(
    [
        ({}, "If the names look wrong, pass encoding=", "mac_roman", "mac_roman"),
        ({"encoding": "ansi-1"}, "Try 'utf-8'", "utf-8", "utf-8"),
        ({"encoding": "windows"}, "or 'cp1252'", "cp1252", "cp1252"),
        ({"encoding": "utf-8"}, "byte 6. Pass the right encoding=", "cp1252", "cp1252"),
    ]
)
def test_encodings(mistake, advice, followed, truth):
    with advises(advice):
        read(PLAIN.encode(truth), **mistake)
    same(read(PLAIN.encode(truth), encoding=followed))


def test_an_error_in_a_guessed_encoding_points_to_it():
    raw = "год,y\n2001,1\n2002,2".encode("cp1251")
    with advises("Unless it is Windows-1252, pass encoding="):
        read(raw, date="год")
    assert by_date(read(raw, date="год", encoding="cp1251")) == YEARS


MONTHS = [f"2020年{month}月" for month in (1, 2, 3)]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [("gbk", "工业生产"), ("shift_jis", "鉱工業"), ("big5", "工業")],
)
def test_the_suggested_encoding_reads_the_file(encoding, name, across):
    rows = [["日期", *MONTHS], [name, "1.5", "2.5", "3.5"]]
    lines = rows if across else zip(*rows, strict=True)
    raw = "\r\n".join(map(",".join, lines)).encode(encoding)
    with pytest.raises(ValueError, match="encoding=") as error:
        read(raw)
    (suggested,) = re.findall(r"encoding='(\w+)'", str(error.value))
    frame = read(raw, encoding=suggested)
    assert frame.to_dict("list") == {name: [1.5, 2.5, 3.5]}
    assert list(frame.index.astype(str)) == ["2020-01", "2020-02", "2020-03"]


def test_legible_dates_leave_the_encoding_to_a_warning():
    text = "2020年1月\ndate,工业\n2020-01,1.5\n2020-02,2.5\n2020-03,3.5\n"
    with pytest.warns(UserWarning, match="encoding="):
        assert read(text.encode("gbk")).iloc[:, -1].tolist() == [1.5, 2.5, 3.5]
    assert list(read(text.encode("gbk"), encoding="gbk")) == ["工业"]
