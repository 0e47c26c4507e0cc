"""The reader on xlsx and xls workbooks: each kind of cell, and the limit on cells."""

import datetime
import io
import struct
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pandas as pd
import pytest
import python_calamine
import xlwt
from files import EXPECTED, SHEET, edited, read, same, saved, series, xls, xlsx
from openpyxl.chart import BarChart

import tsfilters as tsf


def with_sheet(rows_xml, prefix=""):
    """Return an xlsx file whose sheet declares one cell, and has these rows."""
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<worksheet xmlns="{namespace}"><dimension ref="A1"/>'
    xml += f"<sheetData>{rows_xml}</sheetData></worksheet>"
    if prefix:
        xml = (
            xml.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns", "xmlns:x")
        )
    return edited(xlsx([]), SHEET, lambda _: xml)


each_format = pytest.mark.parametrize("write", [xlsx, xls])


def rows():
    body = [
        [datetime.datetime(d.year, d.month, 1), *(None if v != v else v for v in row)]
        for d, *row in EXPECTED.itertuples()
    ]
    return [["Output"], [], [None, *EXPECTED], *body]


def test_xlsx(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "data.xlsx"
    book.active.append(["Notes", "Updated", datetime.datetime(2024, 1, 5), 3])
    sheet = book.create_sheet("Data")
    for row in rows():
        sheet.append(row)
    book.save(path)
    same(tsf.read(path))


def test_xls(tmp_path):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    book.add_sheet("Notes").write(0, 0, "About these data")
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows()):
        for c, value in enumerate(row):
            sheet.write(r, c, value, dated if c == 0 and r > 2 else xlwt.XFStyle())
    book.save(tmp_path / "data.xls")
    same(tsf.read(tmp_path / "data.xls"))


def test_a_formatted_empty_cell_does_not_stretch_a_sheet(tmp_path):
    book = openpyxl.Workbook()
    for row in rows():
        book.active.append(row)
    book.active["T1048576"].number_format = "0.0"
    book.save(tmp_path / "data.xlsx")
    same(tsf.read(tmp_path / "data.xlsx"))
    same(tsf.read(tmp_path / "data.xlsx", sheet="0"))


@each_format
@pytest.mark.parametrize("epoch", [1900, 1904])
@pytest.mark.parametrize("first", ["1871-01-01", "1903-12-30", "2020-02-27"])
def test_dates_before_and_after_the_epoch(write, epoch, first):
    days = pd.date_range(first, periods=5)
    body = [[day.to_pydatetime(), i + 0.5] for i, day in enumerate(days)]
    found = series(read(write([["date", "y"], *body], epoch)))
    assert found == {f"{day:%Y-%m-%d}": i + 0.5 for i, day in enumerate(days)}


@each_format
@pytest.mark.parametrize(("epoch", "first"), [(1900, 43466), (1904, 42004)])
def test_day_numbers_count_from_the_workbooks_epoch(write, epoch, first):
    body = [[first + i, i + 0.5] for i in range(3)]
    found = series(read(write([["exceldate", "y"], *body], epoch)))
    assert found == {"2019-01-01": 0.5, "2019-01-02": 1.5, "2019-01-03": 2.5}


def test_the_epoch_survives_excels_second_list_of_properties():
    extension = (
        '<extLst><ext xmlns:x15="http://schemas.microsoft.com/office/spreadsheetml/'
        '2010/11/main"><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst>'
    )
    raw = edited(
        xlsx(rows(), 1904),
        "xl/workbook.xml",
        lambda xml: xml.replace("</workbook>", f"{extension}</workbook>"),
    )
    same(read(raw))


@each_format
def test_an_error_value_is_not_taken_for_missing(write):
    def book(cell):
        return write([["year", "y"], [2001, 1.5], [2002, cell], [2003, 3.5], [2004, 4]])

    with pytest.raises(ValueError, match="#DIV/0!"):
        read(book("#DIV/0!"))
    expected = {"2001": 1.5, "2003": 3.5, "2004": 4}
    assert series(read(book("#N/A")).dropna()) == expected
    assert series(read(book("#DIV/0!"), na_values="#DIV/0!").dropna()) == expected


def test_the_error_value_of_an_xls_formula():
    raw = xls([["year", "y"], [2001, 1.5], [2002, xlwt.Formula("A1/0")], [2003, 3.5]])
    no_result, error = struct.pack("<Q", 0xFFFF << 48 | 3), b"\2\0\7\0\0\0\xff\xff"
    assert raw.count(no_result) == 1
    with pytest.raises(ValueError, match="#DIV/0!"):
        read(raw.replace(no_result, error))


@each_format
def test_numbers_as_dates_and_as_names(write):
    body = [[1990 + month / 100, month + 0.5] for month in range(8, 13)]
    frame = read(write([["date", "y"], *body]))
    assert series(frame) == {f"1990-{m:02}": m + 0.5 for m in range(8, 13)}
    frame = read(write([["year", 111], [2001, 1.5], [2002, 2], [2003, 3]]))
    assert frame.to_dict("list") == {"111": [1.5, 2, 3]}


def test_hidden_sheets_count_and_charts_do_not():
    book = openpyxl.Workbook()
    book.create_chartsheet("Chart", 0).add_chart(BarChart())
    sheet = book.create_sheet("Data")
    sheet.sheet_state = "hidden"
    for row in rows():
        sheet.append(row)
    sheet.merge_cells("A1:C1")
    same(read(saved(book)))
    same(read(saved(book), sheet=1))


@pytest.mark.parametrize("prefix", ["", "x"])
def test_cells_that_state_no_position(prefix):
    text = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
    xml = f"<row>{text('year')}<c t='inlineStr'><is><r><t>G</t></r><r><t>DP</t></r>"
    xml += "</is></c></row>"
    for year in (2001, 2002, 2003):
        xml += f"<row><c><v>{year}</v></c><c><v>{year - 2000}.5</v></c></row>"
    assert read(with_sheet(xml, prefix)).to_dict("list") == {"GDP": [1.5, 2.5, 3.5]}


@pytest.fixture
def no_calamine(monkeypatch):
    """Fail if a file gets as far as calamine, which would take gigabytes."""
    monkeypatch.delattr(python_calamine, "CalamineWorkbook")


@pytest.mark.usefixtures("no_calamine")
@pytest.mark.parametrize("prefix", ["", "x"])
@pytest.mark.parametrize(
    "far_row",
    [
        '<row r="99999"><c r="ZZ99999"><v>1</v></c></row>',
        "<row><c t='inlineStr' r='xfd2000'><is><t>a</t></is></c></row>",
        f'<row r="1000000">{"<c/>" * 20}<c><v>1</v></c></row>',
    ],
    ids=["usual", "unusual", "no position"],
)
def test_far_cells_of_an_xlsx_are_refused_first(far_row, prefix):
    raw = with_sheet(f'<row r="1"><c r="A1"><v>1</v></c></row>{far_row}', prefix)
    with pytest.raises(ValueError, match="limit of 20,000,000 cells"):
        read(raw)


@pytest.mark.usefixtures("no_calamine")
@pytest.mark.parametrize("value", [1, 0.123456789, "a", True, xlwt.Formula("A1")])
def test_far_cells_of_an_xls_are_refused_first(value):
    book = xlwt.Workbook()
    for name in "ab":  # One sheet alone cannot reach the limit.
        sheet = book.add_sheet(name)
        sheet.write(0, 0, 1)
        sheet.write(65_535, 254, value)
        sheet.write(65_535, 255, value)
    with pytest.raises(ValueError, match="limit of 20,000,000 cells"):
        read(saved(book))


def test_a_wrong_declared_size_is_ignored():
    raw = xls(rows())
    start = raw.index(b"\x00\x02\x0e\x00") + 4
    huge = struct.pack("<IIHH", 0, 2**31, 0, 256)
    same(read(raw[:start] + huge + raw[start + len(huge) :]))
    same(
        read(edited(xlsx(rows()), SHEET, lambda x: x.replace("A1:C8", "A1:XFD999999")))
    )


@pytest.mark.usefixtures("no_calamine")
@pytest.mark.parametrize("part", ["content.xml", "xl/worksheets/sheet1.bin"])
def test_ods_and_xlsb_are_refused(part):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(part, "<a/>")
    with pytest.raises(ValueError, match=r"no xlsx worksheet.*save it as xlsx"):
        read(stream.getvalue())


def test_threads_leave_the_warning_filters_alone(monkeypatch):
    seen, books = [], [xlsx(rows()), xls(rows())] * 2
    real = python_calamine.CalamineWorkbook

    class Watched:
        @staticmethod
        def from_filelike(stream):
            seen.append(warnings.filters[0])
            return real.from_filelike(stream)

    monkeypatch.setattr(python_calamine, "CalamineWorkbook", Watched)
    with ThreadPoolExecutor(2) as pool:
        for frame in pool.map(read, books):
            same(frame)
    assert [action for action, *_ in seen] == [warnings.filters[0][0]] * 4
    assert ("ignore", None, Warning, None, 0) not in [*seen, *warnings.filters]


def test_the_oecd_data_explorer(shared):
    path = shared / "downloads" / "more" / "oecd_explorer_pp.xlsx"
    frame = tsf.read(path)
    # The cell BQ20, as the sheet's XML has it
    assert (frame.iloc[-1] == 153.885521936624).sum() == 1
