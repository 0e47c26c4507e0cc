"""Warnings about the user's data or settings, which point at the user's own line."""

import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

# Packages that may stand between the user's line and ours, as in groupby.transform.
_LIBRARIES = (
    "tsfilters",
    "pandas",
    "polars",
    "xarray",
    "patsy",
    "formulaic",
    "statsmodels",
)
_issued: ContextVar[set[str] | None] = ContextVar("issued", default=None)
_handler: ContextVar[Callable[[str], None] | None] = ContextVar("handler", default=None)


class FilterWarning(UserWarning):
    """The data or the settings of a call may not give what was meant.

    Every warning of this package has this category, and names its remedy.
    """


class GapWarning(FilterWarning):
    """Values missing inside a series were filled before it was filtered.

    Pass ``missing="interpolate"`` to fill them quietly, or ``missing="raise"`` to
    refuse such a series.
    """


def _is_library_frame(frame: FrameType) -> bool:
    module = frame.f_globals.get("__name__")
    if module is None:
        # The code of a formula belongs to no module, but to whoever evaluates it.
        return frame.f_back is not None and _is_formula_engine(frame.f_back)
    return module.partition(".")[0] in _LIBRARIES


def _is_formula_engine(frame: FrameType) -> bool:
    return frame.f_globals.get("__name__", "").startswith(("patsy.", "formulaic."))


def caller() -> tuple[FrameType | None, int]:
    """Return the user's frame, and its stack level as the asking function sees it."""
    frame, level = inspect.currentframe(), 0
    while frame is not None and _is_library_frame(frame):
        frame, level = frame.f_back, level + 1
    return frame, level


def warn(message: str, category: type[FilterWarning] = FilterWarning) -> None:
    """Issue a warning that points at the user's own line."""
    issued = _issued.get()
    if issued is not None:
        if message in issued:
            return
        issued.add(message)
    if (handler := _handler.get()) is not None:
        handler(message)
        return
    _, level = caller()
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def warning_once() -> Iterator[None]:
    """Drop repeats of a warning, in a call that runs several filters."""
    issued = _issued.get()
    token = _issued.set(set() if issued is None else issued)
    try:
        yield
    finally:
        _issued.reset(token)


@contextmanager
def warnings_sent_to(handler: Callable[[str], None]) -> Iterator[None]:
    """Pass this thread's warnings to a function, in place of issuing them.

    Unlike ``warnings.catch_warnings``, this changes nothing for other threads.
    """
    tokens = _handler.set(handler), _issued.set(None)
    try:
        yield
    finally:
        _handler.reset(tokens[0])
        _issued.reset(tokens[1])
