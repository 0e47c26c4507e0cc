"""Labels that hold a date and more: 2020 (provisional), GDP 2020, Since 2020."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from tsfilters.dates.spellings import Token
from tsfilters.dates.tokens import is_year_part, tokenize
from tsfilters.dates.words import MONTHS, STATUS, SUMMARIES

_MAX_LENGTH = 80
_STATUS_WORD = "(?:" + "|".join(sorted(STATUS)) + r")(?![^\W\d])\.?"
_STATUS = rf"(?:(?:1st|2nd|3rd|first|second|third) )?{_STATUS_WORD}"
_STATUSES = rf"{_STATUS}(?:[ ,/-]*{_STATUS}){{0,3}}"
_MARK = r"(?: ?(?:\*+|\(\d\d?\)|\[\d\d?\]| \d[/)]))"
_REMARK = re.compile(
    rf"(?:[ ,:–-]*[(\[]{_STATUSES}[)\]]|(?:[ ,:–-]+|(?<=\d)){_STATUSES}){_MARK}?$"
    rf"|{_MARK}$"
    r"|(?<=\d\d)[abf]$"  # Actual, budget and forecast, as in 2021F
    rf"|^{_STATUSES}:? ",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\s()\[\];_]+")
_OPENING_YEAR = re.compile(r"\d{4}(?:[QM]\d\d?|[-/]\d\d)?(?!\d)", re.IGNORECASE)
_NAME_AND_DATE = re.compile(r"([A-Za-z]\w*?)_?((?:19|20)\d\d(?:[QqMm]\d\d?)?)")
# The longest spellings, such as "quarter ended June 2019", have this many words.
_MAX_WORDS = 4
# A label of this many words, outside brackets, is a sentence.
_SENTENCE_WORDS = 5
_SPAN_MARK = re.compile(r" ?(?:[-–—~]|\bto\b|\bbis\b) ?")


def without_remark(cell: Any) -> Any:
    """Take off a remark on the figures' status, if that leaves a date or its part.

    Other words may change what the date means, as in 2020 (Jan-Sep) and 2020 YTD.
    """
    if not isinstance(cell, str) or len(cell) > _MAX_LENGTH or not _REMARK.search(cell):
        return cell
    if tokenize(cell):
        return cell
    rest = _REMARK.sub("", " ".join(cell.split()))
    return rest if tokenize(rest) or is_year_part(rest) else cell


def has_remark(cell: Any) -> bool:
    """Tell whether a cell is a date or its part only once a remark is taken off."""
    return without_remark(cell) is not cell


def split_measures(labels: Sequence[Any]) -> dict[Any, tuple[str, str]]:
    """Return the measure and the date in each of the headings GDP 2020Q1, GDP 2020Q2.

    The date is the same number of words at the end, or else the start, of each. Of the
    splits that date most headings, that with the fewest measures is taken: in GDP Jan
    2020, the month belongs to the date.
    """
    texts = [c for c in labels if isinstance(c, str) and re.search(r"\d\d", c)]
    words_of = {text: _words_of_heading(text) for text in texts}
    best: dict[Any, tuple[str, str]] = {}
    best_score = (0, 0)
    for cut in (*range(-1, -_MAX_WORDS - 1, -1), *range(1, _MAX_WORDS + 1)):
        pairs = {}
        for text, words in words_of.items():
            left, right = " ".join(words[:cut]), " ".join(words[cut:])
            measure, date = (left, right) if cut < 0 else (right, left)
            if measure and tokenize(date):
                pairs[text] = measure.strip(" ,:;-–"), date
        measures = len({measure for measure, _ in pairs.values()})
        if 2 * measures <= len(pairs) and (len(pairs), -measures) > best_score:
            best, best_score = pairs, (len(pairs), -measures)
    return best


def _words_of_heading(text: str) -> list[str]:
    """Split at the spaces or, in a name such as gdp_2020 or X2020, before the year."""
    joined = _NAME_AND_DATE.fullmatch(text)
    return list(joined.groups()) if joined else text.split()


def is_summary(label: str) -> bool:
    """Tell whether a label has a word such as Total, mean or Since."""
    return not SUMMARIES.isdisjoint(re.findall(r"[^\W\d_]+", label.lower()))


def is_span(label: str, dates: Sequence[Token]) -> bool:
    """Tell whether a label, such as 1947:1-1973:1, spans some of a table's dates."""
    last_year = max(date.year for date in dates)
    for mark in _SPAN_MARK.finditer(label):
        left, right = label[: mark.start()], label[mark.end() :]
        if dates[0].kind == "Y" and re.fullmatch(r"\d\d", right):  # 1990-95
            right = str(last_year - (last_year - int(right)) % 100)
        start, end = tokenize(left), tokenize(right)
        if start and end and start.key < end.key and end.year <= last_year:
            return True
    return False


def is_mistyped_date(label: str) -> bool:
    """Tell 2OO1Q3 and Febuary from the label of a note or a total."""
    if len(label) > 5 and get_close_matches(label.lower(), MONTHS, 1, cutoff=0.85):
        return True
    digits = len(re.findall(r"\d|(?<=[\dO])O", label))  # The letter O for a zero too
    return len(label) <= 20 and digits >= max(3, len(label) / 3)


def is_cut_sentence(label: str, numbers: list[Any], end: Token) -> bool:
    """Tell whether a comma has cut the year off "... is due in March, 2021"."""
    if len(re.sub(r"\(.*\)", "", label).split()) < _SENTENCE_WORDS:
        return False
    years = map(tokenize, numbers)
    return all(t and t.kind == "Y" and abs(t.year - end.year) <= 10 for t in years)


def continues_dates(label: str, end: Token, other_end: Token, adjoins: bool) -> bool:
    """Tell whether a label beyond one end of a table, as 2020 (so far), carries it on.

    `adjoins` tells that no other row lies between them.
    """
    date, opens = _first_date_in(label)
    if date is None:
        return False
    years = date.year - end.year
    if date.year < 100:  # It lacks its century.
        years = (years + 50) % 100 - 50
    if (end.year, end.key) < (other_end.year, other_end.key):  # This is the start.
        is_before = (
            years < 0 if end.kind == "Y" else date.kind != "Y" and years in (-1, 0)
        )
        return opens and adjoins and is_before
    if not (opens or adjoins):
        return False
    if "Y" in (end.kind, date.kind):
        return years > 0
    if date.kind == end.kind and date.year >= 100 and not end.split:
        return date.key > end.key
    # Only the whole column could resolve 3/1/2020 or 2019-20 Q4. Its year has to do.
    return opens and abs(years) <= 1


def _first_date_in(label: str) -> tuple[Token | None, bool]:
    """Return the first date, in its longest spelling, and whether it comes first."""
    words = _WORD.findall(label[: 2 * _MAX_LENGTH])
    for start in range(len(words)):
        for end in range(min(start + _MAX_WORDS, len(words)), start, -1):
            if date := tokenize(" ".join(words[start:end]).rstrip(".,:*†‡#")):
                return date, start == 0
    # The words may be joined on, as in 2020_nowcast.
    year = _OPENING_YEAR.match(label)
    return tokenize(year[0]) if year else None, True
