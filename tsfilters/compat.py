"""Import paths of earlier releases, which programs and pickles still use."""

import importlib
import sys
from types import ModuleType

from tsfilters.display.formats.frame import ReportFrame
from tsfilters.results.revisions import Revisions
from tsfilters.results.turning_points import TurningPoints

# Each class, under the module in which a release had it.
_RELEASED_PATHS = [
    ("tsfilters.analysis.revisions", Revisions),
    ("tsfilters.analysis.turning_points", TurningPoints),
    # In pickled tables.
    ("tsfilters.display.tables", ReportFrame),
    ("tsfilters.display.report_frame", ReportFrame),
]


def register_released_paths() -> None:
    """Put each class under its old path, with an empty module for one that is gone."""
    for path, released in _RELEASED_PATHS:
        try:
            module = importlib.import_module(path)
        except ModuleNotFoundError:
            module = sys.modules[path] = ModuleType(path)
            package, _, name = path.rpartition(".")
            setattr(sys.modules[package], name, module)
        setattr(module, released.__name__, released)
