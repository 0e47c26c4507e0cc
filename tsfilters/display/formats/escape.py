"""Keep users' text as text in LaTeX, spreadsheets and plot labels."""

import re

_LATEX = str.maketrans(
    {
        **{character: "\\" + character for character in "&%$#_{}"},
        # After the \\ that ends a row, [ and * would be read as its options.
        **{character: "{" + character + "}" for character in "[]*`"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?")


def one_line(text: object) -> str:
    """Return text with a space for each control character."""
    return re.sub(r"[\x00-\x1f\x7f]", " ", str(text))


def for_latex(text: object) -> str:
    """Return text that LaTeX prints as it stands."""
    return re.sub("-(?=-)", "-{}", one_line(text).translate(_LATEX))


def for_csv(text: object) -> str:
    """Return text that a spreadsheet will not run as a formula."""
    text = one_line(text)
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(
        text
    )
    return "'" + text if risky else text


def truncate(text: object, most: int) -> str:
    """Return text on one line, without its middle if it is too long."""
    text = one_line(text)
    if len(text) > most:
        return text[: most // 2 - 1] + "…" + text[-(most // 2) :]
    return text


def for_plot(text: object, most: int = 60) -> str:
    """Return a label that matplotlib will not read as mathematics."""
    return truncate(text, most).replace("$", r"\$")
