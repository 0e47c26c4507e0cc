"""Build the CSV files from Debian's packages gretl and gretl-data.

Run ``python data/build.py [gretl's shared folder]``.
"""

import gzip
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd

HERE = Path(__file__).parent
GRETL = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/gretl")
QUARTERLY = {
    "gdpc1": "gdp",
    "pcecc96": "consumption",
    "gpdic1": "investment",
    "gcec1": "government",
    "hoanbs": "hours",
    "ophnfb": "productivity",
}
MONTHLY = {
    "indpro": "industrial_production",
    "payems": "payrolls",
    "unrate": "unemployment",
    "cpiaucsl": "cpi",
}
NBER = (
    "1945-02/1945-10 1948-11/1949-10 1953-07/1954-05 1957-08/1958-04 1960-04/1961-02 "
    "1969-12/1970-11 1973-11/1975-03 1980-01/1980-07 1981-07/1982-11 1990-07/1991-03 "
    "2001-03/2001-11 2007-12/2009-06 2020-02/2020-04"
)


def from_fred(names: dict[str, str], freq: str) -> pd.DataFrame:
    """Return series of the St. Louis Fed's database from 1947, under our names.

    Its index has two lines for each series, whose values follow one another in
    single precision. Their shortest decimal form is the figure that was stored.
    """
    values = np.fromfile(GRETL / "db/fedstl.bin", dtype="<f4")
    lines = (GRETL / "db/fedstl.idx").read_text(errors="replace").splitlines()[1:]
    found, start = {}, 0
    for title, extent in zip(lines[::2], lines[1::2], strict=True):
        name, (_, first, *_, count) = title.split()[0], extent.split()
        if name in names:
            first = first.replace(".", "Q" if freq == "Q" else "-")
            dates = pd.period_range(first, periods=int(count), freq=freq, name="date")
            figures = [
                float(str(value)) for value in values[start : start + int(count)]
            ]
            found[names[name]] = pd.Series(figures, dates)
        start += int(count)
    return pd.DataFrame(found).loc["1947":, list(names.values())]


def euro_area() -> pd.DataFrame:
    """Return real GDP from the database of the Area-wide Model."""
    root = ElementTree.fromstring(
        gzip.decompress((GRETL / "data/misc/AWM18.gdt").read_bytes())
    )
    column = [variable.get("name") for variable in root.iter("variable")].index("YER")
    gdp = [float(str(row.text).split()[column]) for row in root.iter("obs")]
    dates = pd.period_range("1970Q1", periods=len(gdp), freq="Q", name="date")
    return pd.DataFrame({"gdp": gdp}, dates)


def main() -> None:
    """Write the four files."""
    monthly = from_fred(MONTHLY, "M")
    means = monthly[["unemployment", "cpi"]].groupby(monthly.index.asfreq("Q")).mean()
    tables = {
        "us_monthly": monthly,
        "us_quarterly": from_fred(QUARTERLY, "Q").join(means.round(4)),
        "euro_area": euro_area(),
    }
    for name, table in tables.items():
        table.to_csv(HERE / f"{name}.csv", float_format="%.12g", lineterminator="\n")
    pairs = "\n".join(pair.replace("/", ",") for pair in NBER.split())
    (HERE / "recessions.csv").write_text(f"peak,trough\n{pairs}\n")


if __name__ == "__main__":
    main()
