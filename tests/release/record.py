"""Reduce results and signatures to plain data, alike on all supported dependencies."""

import inspect
import math
import pkgutil
import re
import zlib

import numpy as np
import pandas as pd

import tsfilters as tsf
from tsfilters.cli.arguments import parser

# The classes that some release did not export at the top level.
CLASS_PATHS = {
    "Accessor": "tsfilters.api.accessor.Accessor",
    "BoostedHPResults": "tsfilters.filters.boosted_hp.BoostedHPResults",
    "BNResults": "tsfilters.filters.bn.BNResults",
    "UCResults": "tsfilters.results.unobserved.UCResults",
    "Revisions": "tsfilters.analysis.revisions.Revisions",
    "Comparison": "tsfilters.api.compare.Comparison",
    "TurningPoints": "tsfilters.analysis.turning_points.TurningPoints",
}
# The manual shows these without arguments: users get them from other calls.
NO_CONSTRUCTOR = {
    *CLASS_PATHS,
    "Filter",
    "FilterResults",
    "FilterWarning",
    "GapWarning",
}
# Hooks of statsmodels, which the manual does not list.
UNDOCUMENTED = {"BandOLS.initialize", "BandOLS.information", "BandOLS.fit_regularized"}


def public(name):
    """Return the object of a name such as "hp", "Revisions.plot" or "datasets.x"."""
    first, *rest = name.split(".")
    found = getattr(tsf, first, None) or pkgutil.resolve_name(CLASS_PATHS[first])
    for part in rest:
        found = getattr(found, part)
    return found


def parameters(function):
    """Return the name, kind and default of each parameter."""
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def interface(class_paths):
    """Return each public name, with its parameters if users call it."""
    names = [name for name in tsf.__all__ if name != "datasets"]
    names += [f"datasets.{name}" for name in tsf.datasets.__all__]
    names += [path.rpartition(".")[2] for path in class_paths]
    classes = {public(name): name for name in names if inspect.isclass(public(name))}
    for cls, owner in classes.items():
        # A member of an internal base class counts for the first public class with it.
        for base in cls.__mro__:
            if base in classes and base is not cls:
                break
            if base.__module__.startswith("tsfilters"):
                names += [f"{owner}.{n}" for n in vars(base) if n[0] != "_"]
    names = [name for name in names if name not in UNDOCUMENTED]
    found = dict.fromkeys(names)
    for name in names:
        if callable(public(name)) and name not in NO_CONSTRUCTOR:
            found[name] = parameters(public(name))
    return found


def flags():
    """Return each flag, with the number of values it takes and any choices for them."""
    return {
        flag: {"nargs": action.nargs, "choices": action.choices and [*action.choices]}
        for action in parser()._actions
        for flag in action.option_strings
    }


def checksum(items):
    return format(zlib.crc32("|".join(map(str, items)).encode()), "x")


def labels(index):
    kinds = (pd.PeriodIndex, pd.DatetimeIndex, pd.MultiIndex, pd.Index)
    kind = next(kind for kind in kinds if isinstance(index, kind))
    names = [None if name is None else str(name) for name in index.names]
    return f"{kind.__name__}{names} {checksum(index.to_flat_index().map(_text))}"


def _text(label):
    if isinstance(label, tuple):
        return ", ".join(map(_text, label))
    if isinstance(label, float):
        return f"{label:.8g}"
    return str(label)


def number(x):
    return float(f"{x:.12g}") if math.isfinite(x) else str(x)


def numbers(array):
    """Return where the values are not finite, and a few figures that pin the rest."""
    flat = np.asarray(array, dtype=float).ravel()
    finite = np.isfinite(flat)
    odd = [f"{i}:{flat[i]}" for i in np.flatnonzero(~finite)]
    found = {"not finite": f"{len(odd)} {checksum(odd)}"}
    x = flat[finite]
    if len(x):
        position = np.arange(1, len(x) + 1)
        spread = x[[0, len(x) // 2, -1]]
        # Every value enters the sums, with a weight that depends on its position.
        sums = [x.mean(), x @ np.cos(position * position) / math.sqrt(len(x))]
        found["values"] = [number(v) for v in (abs(x).max(), *spread, *sums)]
    return found


def digest(value):
    """Return a result as data that JSON can hold."""
    if isinstance(value, pd.DataFrame):
        numeric = value.select_dtypes("number")
        others = value.select_dtypes(exclude="number").astype(object).to_numpy().ravel()
        kinds = "".join(dtype.kind for dtype in value.dtypes)
        return {
            "is": f"DataFrame {value.shape} {checksum(kinds)}",
            "labels": [labels(value.index), labels(value.columns), checksum(others)],
            **numbers(numeric.to_numpy(dtype=float, na_value=np.nan)),
        }
    if isinstance(value, pd.Series):
        return {
            "is": f"Series {value.shape} {value.dtype} {_text(value.name)}",
            "labels": labels(value.index),
            **numbers(value.to_numpy(dtype=float, na_value=np.nan)),
        }
    if isinstance(value, pd.Index):
        return f"{len(value)} {labels(value)}"
    if isinstance(value, np.ndarray):
        parts = [value.real, value.imag] if np.iscomplexobj(value) else value
        return {"is": f"ndarray {value.shape} {value.dtype}", **numbers(parts)}
    if isinstance(value, dict):
        return {_text(key): digest(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [digest(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return number(value)
    if value is None or isinstance(value, str | int):
        return value
    raise TypeError(f"Cannot store a {type(value).__name__}.")


def quotes(text, value):
    """Tell whether a text gives a value, rounded to two decimals or more."""
    prose = re.sub(r"<svg.*?</svg>|<style.*?</style>|<img[^>]*>", "", text, flags=re.S)
    return any(
        f"{abs(value):.{len(found[1])}f}" == found[0]
        for found in re.finditer(r"\d+\.(\d{2,})", prose)
    )


def draws(figure, values):
    """Tell whether some line of a figure passes through the greatest of the values."""
    return any(
        np.isclose(np.asarray(line.get_ydata(), dtype=float), np.nanmax(values)).any()
        for axes in figure.axes
        for line in axes.lines
    )
