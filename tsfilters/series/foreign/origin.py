"""What is kept of another library's object while its data are filtered in pandas."""

import sys
from collections.abc import Hashable
from typing import Any, NamedTuple, Protocol

import pandas as pd

from tsfilters.support.typing import Array, IntArray


class Origin(Protocol):
    """The labels of such an object, which can be put around new values."""

    def wrap(self, values: Array, names: Any, positions: IntArray) -> Any:
        """Return the object's like, with new values in these columns of its table."""

    def column(self, position: int, name: Hashable) -> "Origin":
        """Return the origin of one series."""

    def rows(self, rows: IntArray) -> "Origin":
        """Return the origin of the rows of one unit."""


class Converted(NamedTuple):
    """The object in pandas, the way back, and what `date` and `by` become there."""

    data: pd.Series | pd.DataFrame
    origin: Origin | None
    keywords: dict[str, Any]


def is_from(library: str, kind: str, data: Any) -> bool:
    """Tell whether data are of a library's class, without importing the library.

    Whoever has made such an object has imported it already.
    """
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))
