"""Split economic time series into trend, business cycle and noise.

Importing the package adds the ``bp`` accessor to pandas' Series and DataFrame. The
names in ``__all__`` are the public interface; the subpackages are internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from tsfilters import compat as _compat
from tsfilters import datasets
from tsfilters.api import accessor as _accessor  # noqa: F401
from tsfilters.api.compare import compare
from tsfilters.api.functions import (
    bk,
    bn,
    boosted_hp,
    butterworth,
    cf,
    corbae_ouliaris,
    dft,
    hamilton,
    hp,
    hw,
    uc,
)
from tsfilters.api.tools import (
    hp_cutoff,
    hp_lambda,
    ideal_weights,
    periodogram,
    turning_points,
)
from tsfilters.filters.base import Filter
from tsfilters.filters.bk import BKFilter
from tsfilters.filters.bn import BNFilter
from tsfilters.filters.boosted_hp import BoostedHPFilter
from tsfilters.filters.butterworth import ButterworthFilter
from tsfilters.filters.cf import CFFilter
from tsfilters.filters.corbae_ouliaris import CorbaeOuliarisFilter
from tsfilters.filters.dft import DFTFilter
from tsfilters.filters.hamilton import HamiltonFilter
from tsfilters.filters.hp import HPFilter, ravn_uhlig
from tsfilters.filters.hw import HWFilter
from tsfilters.filters.uc import UCFilter
from tsfilters.results.comparison import Comparison
from tsfilters.results.filter_results import FilterResults
from tsfilters.results.revisions import Revisions
from tsfilters.results.turning_points import TurningPoints
from tsfilters.support import version as _version
from tsfilters.support.warnings import FilterWarning, GapWarning

if TYPE_CHECKING:
    from tsfilters.io.reader import read
    from tsfilters.regression.band_ols import BandOLS

_compat.register_released_paths()

__version__ = _version.VERSION
__all__ = [
    "BKFilter",
    "BNFilter",
    "BandOLS",
    "BoostedHPFilter",
    "ButterworthFilter",
    "CFFilter",
    "Comparison",
    "CorbaeOuliarisFilter",
    "DFTFilter",
    "Filter",
    "FilterResults",
    "FilterWarning",
    "GapWarning",
    "HPFilter",
    "HWFilter",
    "HamiltonFilter",
    "Revisions",
    "TurningPoints",
    "UCFilter",
    "bk",
    "bn",
    "boosted_hp",
    "butterworth",
    "cf",
    "compare",
    "corbae_ouliaris",
    "datasets",
    "dft",
    "hamilton",
    "hp",
    "hp_cutoff",
    "hp_lambda",
    "hw",
    "ideal_weights",
    "periodogram",
    "ravn_uhlig",
    "read",
    "turning_points",
    "uc",
]
# BandOLS extends statsmodels' OLS, whose import takes a second. The reader is large.
_LAZY_IMPORTS = {
    "BandOLS": "tsfilters.regression.band_ols",
    "read": "tsfilters.io.reader",
}


if not TYPE_CHECKING:  # A type checker would take any misspelt name for this.

    def __getattr__(name: str) -> Any:
        if name in _LAZY_IMPORTS:
            return getattr(importlib.import_module(_LAZY_IMPORTS[name]), name)
        raise AttributeError(f"module 'tsfilters' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
