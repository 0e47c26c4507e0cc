"""Read the examples out of the README and the manual."""

import re
from pathlib import Path

import pandas as pd

import tsfilters as tsf

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    """Return the language and the contents of each fenced block."""
    return re.findall(r"^```(\S*)\n(.*?)^```$", text_of(page), re.M | re.S)


def write_stand_ins():
    """Write the downloads that the examples name, from the bundled data."""
    gdp = tsf.datasets.us_quarterly()["gdp"]
    rate = tsf.datasets.us_monthly()["unemployment"]
    for name, series in (("GDPC1", gdp), ("UNRATE", rate)):
        series.rename(name).to_timestamp().to_csv(f"{name}.csv")
    (gdp * (1 + gdp.index.quarter / 50)).to_csv("bundesbank_gdp.csv")
    table = tsf.datasets.us_quarterly()[["gdp", "unemployment"]]
    units = {"USA": table["2005":], "CAN": table["1990":"2004"]}
    pd.concat(units, names=["country"]).to_csv("countries.csv")
    vintages = {f"GDP{end}": gdp[:end] for end in gdp["2015":].index}
    pd.DataFrame(vintages).to_csv("vintages.csv")
