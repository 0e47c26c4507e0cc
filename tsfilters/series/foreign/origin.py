"""What is needed to return results in the type of another library's object."""

import sys
from collections.abc import Hashable
from typing import Any, Literal, NamedTuple, Protocol

import pandas as pd

from tsfilters.support.typing import Array, IntArray, Mask

# What new values measure: the series' level, as a trend does; a deviation from it, as
# a cycle does; or something else, such as a growth rate.
Quantity = Literal["level", "deviation", "other"]


class ValueKind(NamedTuple):
    """What new values measure, and for each series whether it is in 100 ln(y)."""

    quantity: Quantity
    logged: Mask


class Origin(Protocol):
    """The type and the labels of the input, for wrapping new values."""

    def wrap(
        self, values: Array, names: Any, positions: IntArray, meaning: ValueKind
    ) -> Any:
        """Return an object of the same type, with these columns replaced."""

    def column(self, position: int, name: Hashable) -> "Origin":
        """Return the origin of one series."""

    def rows(self, rows: IntArray) -> "Origin":
        """Return the origin of the rows of one unit."""


class Converted(NamedTuple):
    """The data in pandas, their origin, and `date` and `by` in terms of pandas."""

    data: pd.Series | pd.DataFrame
    origin: Origin | None
    keywords: dict[str, Any]


def is_from(library: str, kind: str, data: Any) -> bool:
    """Tell whether data are of a library's class, without importing the library.

    If such an object exists, its library has been imported already.
    """
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))
