"""Argument checks, optional imports, and read-only objects."""

import importlib
import math
from collections.abc import Collection
from types import ModuleType
from typing import TypeGuard, TypeVar

import numpy as np

from tsfilters.support.messages import listing, option, option_name, suggestion

T = TypeVar("T")
# Made once, as a union costs more to build than to test against.
_INTEGERS, _FLOATS, _FLAGS = (int, np.integer), (float, np.floating), (bool, np.bool_)


class NotApplicableError(ValueError):
    """A keyword that other filters take has no meaning for this one."""

    def __init__(self, keyword: str, value: object, reason: str) -> None:
        super().__init__(
            f"{option(keyword, value)} does not apply: {reason}. "
            f"Leave {option_name(keyword)} out."
        )
        self.keyword, self.value, self.reason = keyword, value, reason

    def __reduce__(self) -> tuple[type, tuple[str, object, str]]:
        return type(self), (self.keyword, self.value, self.reason)


def is_integer(value: object) -> TypeGuard[int]:
    """Tell whether a value is an integer, which True and False are not."""
    return isinstance(value, _INTEGERS) and not isinstance(value, bool)


def is_number(value: object) -> TypeGuard[float]:
    """Tell whether a value is a real number."""
    return isinstance(value, _FLOATS) or is_integer(value)


def flag(name: str, value: object) -> bool:
    """Return an argument that must be True or False."""
    if not isinstance(value, _FLAGS):
        raise TypeError(f"{option_name(name)} must be True or False, not {value!r}.")
    return bool(value)


def integer(name: str, value: object, least: int) -> int:
    """Return an argument that must be a whole number of at least `least`."""
    if is_number(value) and value >= least and float(value).is_integer():
        return int(value)
    kind = ValueError if is_number(value) else TypeError
    raise kind(
        f"{option_name(name)} must be a whole number of at least {least}, "
        f"not {value!r}."
    )


def positive(name: str, value: object) -> float:
    """Return an argument that must be a finite number above zero."""
    if not is_number(value):
        raise TypeError(
            f"{option_name(name)} must be a positive number, not {value!r}."
        )
    if not 0 < value < math.inf:
        raise ValueError(
            f"{option_name(name)} must be positive and finite, not {value}."
        )
    return float(value)


def choice(name: str, value: T, options: Collection[object]) -> T:
    """Return an argument that must be one of some strings, or None if listed."""
    if (value is None or isinstance(value, str)) and value in options:
        return value
    raise ValueError(
        f"{option(name, value)} is not known.{suggestion(value, options)} "
        f"Use one of {listing(options, len(options))}."
    )


def optional(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"{purpose} needs {package}. Install the extra tsfilters[{extra}], "
            f"or run: pip install {package}"
        ) from error


class ReadOnly:
    """Let each public attribute be set once, in the constructor."""

    _frozen = False

    def __setattr__(self, name: str, value: object) -> None:
        if self._frozen:
            self.__delattr__(name)
        self.__dict__[name] = value

    def __delattr__(self, name: str) -> None:
        raise AttributeError(
            f"{type(self).__name__} is read-only, so {name!r} cannot be changed. "
            "Make a new one with the settings you want."
        )
