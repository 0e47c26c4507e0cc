"""The parts of a message: lists of values, and options as keywords or as flags."""

import difflib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

# Stands for the value, in a message that names an option alone.
ANY_VALUE = object()
OptionFormatter = Callable[[str, object], str]


def as_keyword(name: str, value: object) -> str:
    """Write an option as it is typed in Python."""
    if value is ANY_VALUE:
        return f"{name}="
    if value is ...:
        return f"{name}=..."
    if isinstance(value, slice):
        return f"{name}=slice({value.start!r}, {value.stop!r})"
    if isinstance(value, list):
        items = (as_keyword("", item).removeprefix("=") for item in value)
        return f"{name}=[{', '.join(items)}]"
    return f"{name}={value!r}"


_formatter: ContextVar[OptionFormatter] = ContextVar("speller", default=as_keyword)


def option(name: str, value: object = ANY_VALUE) -> str:
    """Write an option, with or without a value, as the user would have to type it."""
    return _formatter.get()(name, value)


def option_name(name: str) -> str:
    """Write an option as the subject of a sentence."""
    return option(name).removesuffix("=")


def code_or_flag(code: str, flag: str, value: object = ANY_VALUE) -> str:
    """Write a step that is some `code` in Python, and an option elsewhere."""
    return code if _formatter.get() is as_keyword else option(flag, value)


@contextmanager
def formatting_options(formatter: OptionFormatter) -> Iterator[None]:
    """Have the messages that are made inside the block name options in another way."""
    token = _formatter.set(formatter)
    try:
        yield
    finally:
        _formatter.reset(token)


def listing(values: Iterable[Any], most: int = 10) -> str:
    """Quote the first few of some values."""
    shown = [quoted(value) for value in values]
    rest = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest


def counted(count: int, noun: str) -> str:
    """Write a number with its noun, which takes an s unless there is one."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def quoted(value: Any) -> str:
    """Quote a value as a user would type it."""
    if isinstance(value, tuple):
        return f"({listing(value)})"
    return repr(value.item() if isinstance(value, np.generic) else value)


def suggestion(value: object, options: Iterable[Any]) -> str:
    """Return a sentence with the nearest spelling, or nothing."""
    names = {name.lower(): name for name in options if isinstance(name, str)}
    close = difflib.get_close_matches(str(value).lower(), names, n=1)
    return f" Did you mean {names[close[0]]!r}?" if close else ""


def in_words(items: Sequence[str], most: int = 8) -> str:
    """Join the first few of some words as in a sentence."""
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    if len(items) == 1:
        return items[0]
    separator = "; " if any(", " in item for item in items) else ", "
    return f"{separator.join(items[:-1])} and {items[-1]}"
