"""The words that spell dates, and the headings that name them."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

_MONTH_NAMES = (
    "january janvier januar janner enero gennaio janeiro",
    "february fevrier februar febrero febbraio fevereiro",
    "march mars marz maerz mrz marzo marco",
    "april avril abril aprile",
    "may mai mayo maggio maio",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto",
    "september septembre septiembre setiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
# A name may be cut to three letters or more.
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # June or July
}

_PERIOD_WORDS: dict[Literal["H", "Q", "M", "W"], str] = {
    "H": "h s half halbjahr semester semestre hj halfjaar",
    "Q": "q t k qtr quarter quartal vj trim trimestre kv kvartal kvartalet kwartaal "
    "kvt neljannes ceyrek",
    "M": "m mm month",
    "W": "w week kw",  # Dutch and Polish KW is a quarter, which the column shows.
}
PERIODS = {
    word: kind for kind, words in _PERIOD_WORDS.items() for word in words.split()
}
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_ORDINAL_NAMES = (
    "first premier erstes primer primo primeiro",
    "second deuxieme zweites segundo secondo",
    "third troisieme drittes tercer terzo terceiro",
    "fourth quatrieme viertes cuarto quarto",
)
ORDINALS = {
    name: number
    for number, names in enumerate(_ORDINAL_NAMES, 1)
    for name in names.split()
}
FILLERS = {"de", "del", "of", "st", "nd", "rd", "th", "er", "eme", "yr", "fy"}

# The Bureau of Labor Statistics numbers the year as one more month, quarter or half.
# Statistics Netherlands writes JJ00.
ANNUAL_CODES = {"m13", "q05", "s03", "a01", "jj00"}
TOTALS = {
    *("year", "annual", "yearly", "total", "average", "avg"),
    *("full year", "whole year", "year total", "total year", "year average"),
    *("annual total", "annual average", "annual avg", "yearly total"),
    *("grand total", "all", "all months", "all quarters", "fiscal year"),
    *("jahr", "insgesamt", "jahresdurchschnitt", "annee", "anual"),
}
# A row whose label has one of these words sums up other rows.
SUMMARIES = {
    *("total", "totals", "subtotal", "sum", "mean", "average", "avg", "median"),
    *("since", "std", "stdev", "min", "max", "minimum", "maximum", "overall", "cagr"),
    *("summe", "gesamt", "insgesamt", "durchschnitt", "mittelwert", "seit"),
    *("moyenne", "ensemble", "depuis", "promedio", "media", "média", "desde"),
    *("totale", "totaal", "totalt", "toplam", "合计", "总计", "合計", "平均"),
}

# The status of a figure. India's are budget, revised, advance, provisional and quick
# estimates: BE, RE, AE, PE and QE. These are matched as written, accents and all.
STATUS = {
    *("provisional", "prov", "preliminary", "prelim", "prel", "flash", "advance"),
    *("estimate", "estimates", "estimated", "est", "quick", "interim", "unaudited"),
    *("revised", "revision", "rev", "final", "actual", "actuals", "outturn"),
    *("forecast", "forecasts", "fcst", "projection", "projections", "projected"),
    *("proj", "budget", "budgeted", "plan", "planned", "target", "expected"),
    *("be", "re", "ae", "pe", "qe", "fae", "sae", "fre", "sre", "p", "e", "r", "f"),
    *("vorläufig", "geschätzt", "schätzung", "prognose", "provisoire", "estimation"),
    *("prévision", "prévisions", "révisé", "provisorio", "preliminar", "estimado"),
}


_ROLES = {
    "year": "year years yr annee année jahr año ano anio anno jaar år 年 yyyy fyear",
    "Q": "quarter qtr qrt fqtr quartal trimestre kvartal kwartaal 季度",
    "M": "month mon mo mth mnth mois monat mes mês mese maand 月",
    "H": "half semester semestre halbjahr",
    "day": "day jour tag dia día",
    "date": "date dates datum fecha datetime timestamp observationdate sasdate daten "
    "exceldate time period periode période timeperiod zeit periodo yearmonth yyyymm "
    "yq ym",
    "index": "obs index unnamed0",
}
_ROLE_OF = {name: role for role, names in _ROLES.items() for name in names.split()}


class Count(NamedTuple):
    """What whole numbers would count under some name.

    Attributes
    ----------
    kind : {"date", "time", "rows"}
        The name is that of a date, whatever the numbers are. Or it may also be that
        of a series, and numbers that run on count time, or only the rows.
    per_year : int
        How many make a year, or 0 if the name does not tell.
    """

    kind: Literal["date", "time", "rows"]
    per_year: int = 0


_COUNTS = {
    Count("date", 2): "hdate dateh halfdate",
    Count("date", 4): "qdate dateq qtrdate quarterdate quarterlydate yq yrq yrqtr "
    "yearq yearqtr yearquarter",
    Count("date", 12): "mdate datem modate monthdate monthlydate ym yrm yrmo yearm "
    "yearmon yearmonth",
    Count("date", 52): "wdate datew weekdate weeklydate yearweek",
    Count("date", 365): "ddate dailydate",
    Count("date"): "date dates datum fecha datetime timestamp statadate exceldate",
    Count("time", 1): _ROLES["year"],
    Count("time", 2): _ROLES["H"] + " yh halfyear",
    Count("time", 4): _ROLES["Q"] + " quarters quarterly tq",
    Count("time", 12): _ROLES["M"] + " months monthly tm",
    Count("time", 52): "week weeks weekly yw tw",
    Count("time"): _ROLES["day"] + " days t tt time period periode période periodo "
    "timeperiod zeit timeid timeindex timevar tindex step wave",
    Count("rows"): _ROLES["index"] + " n row rownr rownames counter trend timetrend",
}
_COUNT_OF = {name: count for count, names in _COUNTS.items() for name in names.split()}


def _bare(name: object) -> str:
    """Return a short name in lower case and without separators, or else nothing."""
    if not isinstance(name, str) or len(name) > 20:
        return ""
    return _without_separators(name)


@lru_cache(1024)
def _without_separators(name: str) -> str:
    return re.sub(r"^(fiscal|calendar)|[ _:.]", "", name.lower())


def role_of(name: object) -> str | None:
    """Return what a column's name says it holds: date, year, H, Q, M, day or index."""
    return _ROLE_OF.get(_bare(name))


def count_of(name: object) -> Count | None:
    """Return what a name, such as qdate or t, says that its whole numbers count."""
    return _COUNT_OF.get(_bare(name))


def counts_days_as_stata(name: object) -> bool:
    """Tell whether a name, such as ddate, says that its days are counted from 1960."""
    is_daily = count_of(name) == Count("date", 365)
    return is_daily or _bare(name) in ("statadate", "sasdate")


def names_a_date(name: object) -> bool:
    """Tell whether a name, such as datadate, is that of a date and nothing else."""
    if (count := count_of(name)) and count.kind == "date":
        return True
    return isinstance(name, str) and bool(re.search("^date|date$", name.lower()))


def mentions_date(name: object) -> bool:
    """Tell whether a name, such as datadate or time, may be that of whole dates."""
    return role_of(name) in ("date", "year") or names_a_date(name)


def is_date_heading(name: object) -> bool:
    """Tell whether a name is that of a date, or of a part of one."""
    return role_of(name) is not None or names_a_date(name)
