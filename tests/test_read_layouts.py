"""The reader on tables of every shape, and the names that it gives."""

import json

import pandas as pd
import pytest
from files import EXPECTED, LONG, PLAIN, by_date, read, same, table

import tsfilters as tsf

SHAPES = {
    "plain": PLAIN,
    "newest first": "\n".join(PLAIN.split()[:1] + PLAIN.split()[:0:-1]),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "spaces": PLAIN.replace(",,", ",NA,").replace(",", "   "),
    "declared": "sep=;\n" + PLAIN.replace(",", ";"),
    "titles": "Output, 2001 to "
    f"2002\nSource,Cantons\n2024-01-05\n\n{PLAIN}\nTotal,5413.5,13.25\n(c) 2024\n",
    "row numbers": pd.read_csv(pd.io.common.StringIO(PLAIN)).to_csv(),
    "blank rows and columns": "".join(f",{line},,\n,,,,,\n" for line in PLAIN.split()),
    "continental": """Tabelle 7;;;;
;;Zürich;;Bern
;;Mio.;;%
2001;3. Quartal;1.200,5;p;-1,5
;4. Quartal;1.310,25;;2
2002;1. Quartal;...;;3,25
;2. Quartal;1.402;r;4
;3. Quartal;1.500,75;;5,5
_____
""",
    "thousands and flags": """when,Zürich,Bern
30/09/2001,"1,200.5 p",−1.5
31/12/2001,"1,310.25",2 e
31/03/2002,: c,3.25
30/06/2002,"1,402",4*
30/09/2002,"1,500.75",5.5
""",
    "year and quarter": PLAIN.replace("date", "year,quarter").replace("Q", ","),
    "metadata under the heading": PLAIN.replace(
        "Bern\n", "Bern\nunit,CHF,%\ndecimals,2,2\n"
    ),
    "across": EXPECTED.T.to_csv(),
    "across with codes": """Table 2
Line,Canton,Code,Unit,2001,,2002,,
,,,,Q3,Q4,Q1,Q2,Q3
1,  Zürich,ZH,CHF,1200.5,1310.25,..,1402,1500.75
,Of which:
2,Bern,BE,CHF,-1.5,2,3.25,4,5.5
Note: provisional
""",
    "long": "canton,date,gdp\n" + "".join(f"{c},{d},{v}\n" for c, d, v in LONG),
    "long with decoys": "SET,GEO,Label,TIME_PERIOD,Base,OBS_VALUE,OBS_STATUS\n"
    + "".join(
        f"S,{c},{c.upper()},{d.year}-Q{d.quarter},2010,{v},"
        f"{'Estimate' if v > 1400 else 'Final'}\n"
        for c, d, v in LONG
    ),
}


@pytest.mark.parametrize("text", SHAPES.values(), ids=list(SHAPES))
@pytest.mark.parametrize(
    ("encoding", "ending"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("utf-16-le", "\r\n")],
)
def test_shapes_and_encodings(text, encoding, ending):
    same(read(text.replace("\n", ending).encode(encoding)))


def test_years_down_and_quarters_across():
    found = read("Year,Q1,Q2,Q3,Q4\n2001,1,2,3,4\n2002,5,6,7,8\n")
    assert found["value"].to_dict() == dict(
        zip(pd.period_range("2001Q1", "2002Q4", freq="Q"), range(1, 9), strict=True)
    )


def test_names_of_long_tables():
    body = [
        (c, v, y) for c in ("US", "NA") for v in ("gdp", "cpi") for y in (2001, 2002)
    ]
    text = "country,variable,year,value\n" + "".join(
        f"{c},{v},{y},{y % 7}\n" for c, v, y in body
    )
    assert list(read(text)) == ["US, gdp", "US, cpi", "NA, gdp", "NA, cpi"]
    assert list(
        read("id,year,a,b\n1,2001,1,2\n1,2002,3,4\n2,2001,5,6\n2,2002,7,8\n")
    ) == ["1, a", "1, b", "2, a", "2, b"]
    assert list(read("date,y,y\n2001,1,2\n2002,3,4\n")) == ["y", "y (2)"]
    assert list(read("2001,1\n2002,3\n")) == ["series 1"]


def test_series_that_do_not_overlap_are_not_spliced():
    assert list(read("country,year,gdp\nA,2001,1\nA,2002,2\nB,2003,8\nB,2004,9\n")) == [
        "A",
        "B",
    ]


def test_labels_may_stand_to_the_right():
    assert list(read("2001,2002,2003,name\n1,2,3,a\n4,5,6,b\n")) == ["a", "b"]


def test_a_key_in_two_spellings():
    text = "geo,year,y\n{},2001,1\nGé,2002,2\nB,2001,3\nB,2002,4\n"
    assert list(read(text.format("Ge\u0301"))) == ["Gé", "B"]
    with pytest.warns(UserWarning, match="'GÉ' and 'Gé' are read as two series"):
        read(text.format("GÉ"))


@pytest.mark.parametrize(
    "text",
    [
        "date,A,date,B 2018,1,2018,3 2019,2,2019,4",
        "geo,2018,2019 A,1,2 geo,2018,2019 B,3,4",
        "Year,A,B 2018,1,3 Year,A,B 2019,2,4",
    ],
)
def test_dates_and_headings_may_be_repeated(text):
    assert read(text.replace(" ", "\n")).to_dict("list") == {"A": [1, 2], "B": [3, 4]}


def test_a_price_index_is_not_taken_for_row_numbers():
    found = read("obs,date,Index,y\n1,2001 1),100,1 @C\n2,2002 est.,101,2\n")
    assert found.to_dict("list") == {"Index": [100, 101], "y": [1, 2]}


@pytest.mark.parametrize("last", ["World GDP pc", "Inflation"])
def test_an_upper_heading_does_not_spill_over(last):
    found = table(
        f",GDP pc,,Population,, / Year,East,West,East,West,{last} / "
        "2001,1,2,3,4,5 / 2002,2,3,4,5,6"
    )
    spanned = [f"{s}, {h}" for h in ("GDP pc", "Population") for s in ("East", "West")]
    assert list(found) == [*spanned, last]


def test_a_blank_label_means_as_above():
    found = table(
        "Item,Type,Jan 2020,Feb 2020 / Jobs,Adjusted,1,2 / ,Trend,4,5 / "
        "Hours,Adjusted,7,8"
    )
    assert list(found) == ["Jobs, Adjusted", "Jobs, Trend", "Hours, Adjusted"]


@pytest.mark.parametrize(
    "text",
    [
        "geo,year,y / N Z,2001,1 / ,2002,2 / UK,2001,3 / ,2002,4",
        "year,geo,y / 2001,N Z,1 / ,UK,3 / 2002,N Z,2 / ,UK,4",
        "geo,year,y / N Z,2001,1 / N\u00a0Z,2002,2 / UK,2001,3 / UK,2002,4",
        'geo,2001,2002 / N Z,1,2 / UK,3,4 / "1. Of "other" items, such as fees, etc."',
    ],
    ids=["key once", "date once", "no-break space", "footnote with quotes"],
)
def test_untidy_keys(text):
    assert table(text).to_dict("list") == {"N Z": [1, 2], "UK": [3, 4]}


def test_f_is_a_key_and_not_a_missing_value():
    found = table("year,sex,y / 2001,F,1 / 2001,M,3 / 2002,F,2 / 2002,M,4")
    assert found.to_dict("list") == {"F": [1, 2], "M": [3, 4]}


def names_under(headings):
    values = ",1.5" * headings.split(" / ")[-1].count(",")
    return list(table(f"{headings} / 2001{values} / 2002{values}"))


@pytest.mark.parametrize(
    ("upper", "lower", "third"),
    [
        ("Exports,,,Imports,", "Goods,Services,Population", "Population"),
        ("Prices,,,Wages,", "East,West,Real GDP", "Real GDP"),
        ("Exports,,,Imports,", "Goods,Services,Total", "Total, Exports"),
        ("GDP,,,CPI,", "US,UK,France", "France, GDP"),
        ("US,,,UK,", "GDP,CPI,Population", "Population, US"),
        ("US,,,UK,", "Goods,Services,Population", "Population, US"),
    ],
)
def test_one_variable_does_not_head_another(upper, lower, third):
    again = lower.rsplit(",", 1)[0]
    assert names_under(f",{upper} / Year,{lower},{again}")[2] == third


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        (",GDP,CPI / Year,bn USD,2015=100", ["GDP", "CPI"]),
        (",GDP,CPI / ,Index,Index / Year,2010=100,2015=100", ["GDP", "CPI"]),
        (",Debt,Rain,Staff / Year,% of GDP,mm,Thousands", ["Debt", "Rain", "Staff"]),
        (",GDP / Year,£ million", ["GDP"]),
        (",GDP, / Year,EUR bn,% change", ["GDP, EUR bn", "GDP, % change"]),
        (",,CPI / Year,GDP,2015=100", ["GDP", "CPI"]),
        # These were right as they stood.
        (",Dollar,Euro / Year,USD,EUR", ["USD", "EUR"]),
        (",ABMI,IHYQ / Year,GDP,% change", ["GDP", "% change"]),
        (",Tonga,Chad / Year,TON,TCD", ["TON", "TCD"]),
        (",GDP,CPI / Year,%,%", ["%, GDP", "%, CPI"]),
    ],
)
def test_a_unit_is_no_name(headings, names):
    assert names_under(headings) == names


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        (
            "Exports: Goods Oil Imports: Goods",
            "Goods, Exports|Oil|Goods, Imports",
        ),
        (
            "US: Buy: Oil Sell: Oil UK: Buy: Oil Sell: Oil",
            "Oil, Buy, US|Oil, Sell, US|Oil, Buy, UK|Oil, Sell, UK",
        ),
        (
            "Buy: Oil Empty: Gas Sell: Oil Gas",
            "Oil, Buy|Gas, Buy|Oil, Sell|Gas, Sell",
        ),
        ("Exports: Oil Oil", "Oil|Oil (2)"),
    ],
)
def test_sections_tell_repeated_names_apart(lines, names):
    rows = [f"{w[:-1]},," if w.endswith(":") else f"{w},1,2" for w in lines.split()]
    assert list(table(" / ".join(["Item,2001,2002", *rows]))) == names.split("|")


def test_a_section_may_repeat_the_dates():
    found = table("Exports,2001,2002 / Goods,1,2 / Imports,2001,2002 / Goods,3,4")
    assert found.to_dict("list") == {"Goods, Exports": [1, 2], "Goods, Imports": [3, 4]}


@pytest.mark.parametrize(
    "text",
    [
        "Period,Q1-2020,,Q2-2020, / Country,,,, / Nord,,101.5,E,102.5",
        "Period,Q1-2020,,Q2-2020, / Nord,101.5,,102.5,E",
        "Period,Q1-2020,,Q2-2020, / Land,Flag,Value,Flag,Value / Nord,,101.5,E,102.5",
        "Period,Q1-2020,,,Q2-2020,, / Nord,,B,101.5,E,,102.5",
        ",2020,,, / ,Q1,,Q2, / Nord,,101.5,E,102.5",
        "region;BNP 2020K1;BNP 2020K2 / Nord;101.5;102.5",
        "region;2020K1 BNP, mill. kr;2020K2 BNP, mill. kr / Nord;101.5;102.5",
        "region;Age 15-24 Q1 2020;Age 15-24 Q2 2020* / Nord;101.5;102.5",
        "region;2020K1;2020K2 / ·\u2007\u2007·\u2007\u2007Nord;101.5;102.5",
        "region,date,value / · Nord,2020K1,101.5 / · Nord,2020K2,102.5",
    ],
)
def test_flags_measures_and_indents(text):
    found = table(text)
    assert list(found.index.astype(str)) == ["2020Q1", "2020Q2"]
    assert found.to_dict("list") == {"Nord": [101.5, 102.5]}


def test_a_measure_may_hold_a_year_and_values_may_look_like_years():
    found = table(
        "geo;KPI (2015=100) 2019;KPI (2015=100) 2020 / Nord;1850;1851 / Syd;1852;1853"
    )
    assert list(found.index.year) == [2019, 2020]
    assert found.to_dict("list") == {"Nord": [1850, 1851], "Syd": [1852, 1853]}


def test_several_measures_are_several_series():
    found = table("region;BNP 2019;BNP 2020;KPI 2019;KPI 2020 / N;1;2;3;4 / S;5;6;7;8")
    expected = {"BNP, N": [1, 2], "BNP, S": [5, 6], "KPI, N": [3, 4], "KPI, S": [7, 8]}
    assert found.to_dict("list") == expected


def test_series_may_be_named_for_years():
    found = table("geo,when,GDP 2019,GDP 2020 / A,2001,1,2 / A,2002,3,4")
    assert found.to_dict("list") == {"GDP 2019": [1, 3], "GDP 2020": [2, 4]}
    with pytest.raises(ValueError, match="'2001x1' is not a date"):
        table("date,GDP 2019,GDP 2020 / 2001x1,1,2 / 2001x2,3,4")


@pytest.mark.parametrize("mark", ["#N/A N/A", "#N/A Field Not Applicable"])
def test_bloombergs_missing_values(mark):
    same(read(PLAIN.replace(",,", f",{mark},")))


def test_more_real_downloads(shared):
    folder = shared / "downloads" / "more"
    readings = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert len(readings) >= 6
    for wanted in readings:
        frame = tsf.read(folder / wanted["file"], **wanted["read_kwargs"])
        assert frame.index.dtype == pd.PeriodDtype(wanted["freq"])
        assert list(frame.index[[0, -1]].astype(str)) == [
            wanted["first"],
            wanted["last"],
        ]
        found = frame.loc[pd.Period(wanted["date"]), wanted["column"]]
        assert found == wanted["value"]
        assert not any(name.startswith("·") for name in frame)


@pytest.mark.parametrize("heading", ["{} {}", "{}_{}"])
@pytest.mark.parametrize("other", ["M2", "GDP"])
def test_money_stocks_before_a_year_are_not_months(heading, other):
    names = [heading.format(m, year) for m in ("M1", other) for year in (2018, 2019)]
    found = table(f"region,{','.join(names)} / N,1,2,11,12")
    assert found.to_dict("list") == {"M1": [1, 2], other: [11, 12]}
    assert list(found.index.astype(str)) == ["2018", "2019"]


def test_months_before_a_year_are_still_months():
    found = table("region,M11 2018,M12 2018,M1 2019 / N,1,2,3")
    assert list(found.index.astype(str)) == ["2018-11", "2018-12", "2019-01"]


@pytest.mark.parametrize(
    "text",
    [
        "area,X2019,X2020 / A,1,3 / B,2,4",
        "area,pop_2019,pop_2020 / A,1,3 / B,2,4",
        "area,Y2019,Y2019F,Y2020,Y2020F / A,1,E,3,A / B,2,A,4,A",
    ],
)
def test_a_year_may_be_joined_to_its_measure(text):
    found = table(text)
    assert found.to_dict("list") == {"A": [1, 3], "B": [2, 4]}
    assert list(found.index.astype(str)) == ["2019", "2020"]


@pytest.mark.parametrize("heading", ["ano,mês", "anno,mese", "年,月"])
def test_headings_of_years_and_months_in_other_languages(heading):
    found = table(f"{heading},v / 2019,1,1 / 2019,2,2")
    assert list(found.index.astype(str)) == ["2019-01", "2019-02"]


@pytest.mark.parametrize(
    "text",
    [
        "geo,2001,2002 / A,1,2 / B,,",
        "geo,year,value,unit / A,2001,1, / A,2002,2, / B,2001,, / B,2002,,",
        "year,A,, / 2001,1,, / 2002,2,,",
        "year,A,Footnotes / 2001,1, / 2002,2,",
        "year,Weights:,A / 2001,,1 / 2002,,2",
        ",,Updated in May / year,A, / 2001,1, / 2002,2,",
    ],
)
def test_empty_countries_flags_and_margins_draw_no_warning(text):
    assert table(text).to_dict("list") == {"A": [1, 2]}


@pytest.mark.parametrize("freq", [None, "Q"])
@pytest.mark.parametrize("mark", ["", "NA"])
def test_a_quarter_with_no_values_is_still_a_quarter(mark, freq):
    text = "Year,Q1,Q2,Q3,Q4,Total / 2001,_,_,1,2,_ / 2002,3,_,_,_,_"
    found = table(text.replace("_", mark), freq=freq)
    assert by_date(found) == {"2001Q3": 1, "2001Q4": 2, "2002Q1": 3}
