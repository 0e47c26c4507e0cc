"""Names for the kinds of array, and type variables for the user's data."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypeVar

Array = NDArray[np.floating[Any]]
ComplexArray = NDArray[np.complexfloating[Any, Any]]
IntArray = NDArray[np.int64]
Mask = NDArray[np.bool_]


class Shaped(Protocol):
    """An array, a Series or a DataFrame, of any library."""

    @property
    def shape(self) -> Any:
        """The length of each axis."""


# Lists go in, but never come out.
Numbers = Sequence[float | None] | Sequence[Sequence[float | None]]
# What a function returns: the type of its data or, for lists, an array.
Like = TypeVar("Like", bound=Shaped, default=NDArray[np.float64])
# The type of the data of a model, and so of the parts in its results.
Data = TypeVar("Data", bound=Shaped, default=Any)
# The class of the filter that made some results.
Model = TypeVar("Model", default=Any, covariant=True)
