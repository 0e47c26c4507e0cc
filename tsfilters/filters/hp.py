"""The Hodrick-Prescott filter."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeAlias

import pandas as pd
from typing_extensions import Unpack

from tsfilters.dates.bands import MIN_PERIOD, Period, default_band, resolve_band
from tsfilters.dates.frequency import QUARTERLY, Frequency, frequency_name, per_year_of
from tsfilters.dates.timeline import date_label
from tsfilters.display.description import Row
from tsfilters.filters.base import Filter, filter_class
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel, LinearFilter, band_pass
from tsfilters.kernels.methods.hodrick_prescott import (
    HodrickPrescott,
    cutoff_at,
    lambda_at,
)
from tsfilters.kernels.methods.hp_one_sided import OneSidedHP, adjustment
from tsfilters.series.intake import Endog
from tsfilters.series.judgement import checked_judgement, constrained_hp
from tsfilters.series.keywords import Common
from tsfilters.series.screening import usable_series
from tsfilters.support.checks import (
    NotApplicableError,
    choice,
    flag,
    is_number,
    positive,
)
from tsfilters.support.messages import in_words, option, option_name
from tsfilters.support.typing import Data
from tsfilters.support.warnings import warn

OneSided = bool | Literal["adjusted"]
Judgement: TypeAlias = "Mapping[Any, float] | pd.Series | None"
# The customary values for annual data run from 6 up.
MIN_ANNUAL_LAMBDA = 6
BASEL_LAMBDA = 400_000
# The values of lambda that people use, none of which is a sampling frequency.
CONVENTIONAL_LAMBDAS = (6.25, 100, 400, 677, 1600, 14_400, 129_600, 400_000)


def resolve_lambda(lamb: float | None, frequency: Callable[[], float]) -> float:
    """Return the smoothing parameter that was given, or that of Ravn and Uhlig."""
    if lamb is not None:
        return positive("lamb", lamb)
    per_year = frequency()
    scaled = ravn_uhlig(per_year)
    if per_year in CONVENTIONAL_LAMBDAS:
        # In R's mFilter, freq is the name of lambda.
        warn(
            f"{option('freq', per_year)} means {per_year:g} observations a year, which "
            f"makes lambda {scaled:.2g}. For the smoothing parameter, write "
            f"{option('lamb', per_year)}."
        )
    return scaled


@filter_class
class HPFilter(Filter[Data]):
    r"""The Hodrick-Prescott filter: high-pass, band-pass or one-sided.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low : float or str, optional
        The shortest period kept, in observations or as calendar time such as "6Q".
        Without it the filter is high-pass.
    high : float or str, optional
        The period at which the gain is one half, which sets `lamb`. ``np.inf``
        makes a low-pass filter.
    lamb : float, optional
        The smoothing parameter, in place of `high`. Without either it follows
        `ravn_uhlig`: 6.25 for annual, 1600 for quarterly and 129600 for monthly data.
    one_sided : bool or "adjusted", default False
        Use at each date only the data up to it. "adjusted" changes the smoothing
        and the scale to bring the gain near that of the two-sided filter.
    level : mapping, optional
        Your judgement of one series' trend at some dates, in the data's own units, as
        in ``{"2007Q4": 16500}``. A date may lie after the sample.
    growth : mapping, optional
        The same for the trend's change per year, which is in percent with `log`. A
        year that covers several dates sets the growth at each.

    Attributes
    ----------
    lamb : float
        The smoothing parameter at `high` or, for a low-pass filter, at `low`.

    Notes
    -----
    The trend :math:`\tau` minimises
    :math:`\sum_t (y_t - \tau_t)^2 + \lambda \sum_t (\Delta^2 \tau_t)^2`, where the
    first sum leaves out the gaps. With :math:`D` the second-difference matrix, the
    cycle is computed as :math:`D'(I / \lambda + DD')^{-1} D y`. A period corresponds
    to :math:`\lambda = (2 \sin(\pi / \text{period}))^{-4}`, and the band-pass filter
    is the cycle at `high` less the cycle at `low`. `level` and `growth` are
    constraints on that minimum.
    """

    _name = "Hodrick-Prescott"
    _method = (
        "The trend is the path that best balances closeness to the data against "
        "changes in its own growth, which are weighted by the smoothing parameter "
        "lambda."
    )
    _citation = (
        "Hodrick, R. J. and Prescott, E. C. (1997), Postwar U.S. business cycles: an "
        "empirical investigation, Journal of Money, Credit and Banking 29(1), 1-16."
    )

    def __init__(
        self,
        endog: Endog[Data],
        low: Period | None = None,
        high: Period | None = None,
        *,
        lamb: float | None = None,
        one_sided: OneSided = False,
        level: Judgement = None,
        growth: Judgement = None,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, low, high, lamb, one_sided, level, growth, **common)

    def _make_kernel(
        self,
        low: Period | None,
        high: Period | None,
        lamb: float | None,
        one_sided: OneSided,
        level: Judgement,
        growth: Judgement,
    ) -> Kernel:
        if isinstance(one_sided, str):
            self.one_sided: OneSided = choice(
                "one_sided", one_sided, (True, False, "adjusted")
            )
        else:
            self.one_sided = flag("one_sided", one_sided)
        self._source = "Ravn-Uhlig"
        if lamb is not None:
            self._source = "given"
        elif high is not None:
            self._source = "from the cutoff"
        self.low, self.high, self.lamb = self._resolve(low, high, lamb)
        self._level = checked_judgement("level", level)
        self._growth = checked_judgement("growth", growth)
        narrow = self._highpass(lambda_at(self.low)) if self.low > MIN_PERIOD else None
        if self._level or self._growth:
            return band_pass(self._constrained_kernel(), narrow)
        wide = self._highpass(self.lamb) if self.high < math.inf else None
        return band_pass(wide, narrow)

    @property
    def level(self) -> dict[Any, float] | None:
        """A copy of the levels that are imposed on the trend, by date."""
        return dict(self._level) or None

    @property
    def growth(self) -> dict[Any, float] | None:
        """A copy of the growth that is imposed on the trend, by date."""
        return dict(self._growth) or None

    def _constrained_kernel(self) -> LinearFilter:
        """Return the filter that keeps to the user's judgement, if it can."""
        judgement = option_name("level" if self.level else "growth")
        reason = f"{judgement} fixes the trend of the data as they stand"
        if self.detrend is not None:
            raise NotApplicableError("detrend", self.detrend, reason)
        if self._extend is not None:
            raise NotApplicableError("extend", self._extend, reason)
        if self._sample.regressors is not None:
            raise ValueError(f"{reason}. Leave out the right side of the formula.")
        if self.one_sided:
            raise ValueError(
                f"{judgement} shapes the trend at earlier dates too, which a one-sided "
                f"filter may not do. Leave {option_name('one_sided')} out."
            )
        if self.high == math.inf:
            raise ValueError(
                f"{judgement} fixes the trend, and a low-pass filter has none. Leave "
                "the band out, and take the trend."
            )
        # The constraints need the one usable series. Its gaps are reported later.
        self._sample = usable_series(self._sample)
        per_year = self._default_frequency() if self.growth else 1
        return constrained_hp(
            self.lamb, self._level, self._growth, self._sample, per_year
        )

    def _resolve(
        self, low: Period | None, high: Period | None, lamb: float | None
    ) -> tuple[float, float, float]:
        if high is not None:
            if lamb is not None:
                raise ValueError(
                    f"{option('high', high)} and {option('lamb', lamb)} both set the "
                    "smoothing. Give one."
                )
            low, high = resolve_band(
                MIN_PERIOD if low is None else low, high, self.freq
            )
            return low, high, lambda_at(high if high < math.inf else low)
        value = resolve_lambda(lamb, self._default_frequency)
        if low is None:
            return MIN_PERIOD, cutoff_at(value), value
        # Other programs take lambda as the first argument after the data.
        usual = MIN_ANNUAL_LAMBDA if self.freq == 1 else default_band(self.freq)[1]
        if lamb is None and is_number(low) and (low >= usual or low == ravn_uhlig(1)):
            raise ValueError(
                f"low={low:g} is the shortest period kept. For the smoothing "
                f"parameter, write lamb={low:g}; for a band, give high as well."
            )
        return *resolve_band(low, cutoff_at(value), self.freq), value

    def _highpass(self, lamb: float) -> LinearFilter:
        if self.one_sided == "adjusted":
            return OneSidedHP(*adjustment(lamb))
        return OneSidedHP(lamb) if self.one_sided else HodrickPrescott(lamb)

    @property
    def _is_basel(self) -> bool:
        """Whether this is the one-sided filter of the Basel credit-to-GDP gap."""
        basel = ravn_uhlig(self.freq or QUARTERLY, BASEL_LAMBDA)
        is_high_pass = self.low == MIN_PERIOD and self.one_sided is True
        return is_high_pass and math.isclose(self.lamb, basel, rel_tol=0.01)

    def _title(self) -> str:
        title = super()._title()
        return f"One-Sided {title}" if self.one_sided else title

    def _short_settings(self) -> list[str]:
        words = ["one-sided"] if self.one_sided else []
        if self.level or self.growth:
            words.append("with judgement")
        if self.low == MIN_PERIOD:
            return [*words, f"λ = {self.lamb:.6g}"]
        kind = "low-pass" if self.high == math.inf else "band-pass"
        return [*words, kind, *super()._short_settings()]

    def _settings(self) -> list[Row]:
        low, high = self._pipeline.band
        text = f"{self.lamb:.7g} ({self._source})"
        if low > MIN_PERIOD and high < math.inf:
            text += f"; a second pass at {lambda_at(low):.7g} removes the noise"
        rows = [("Lambda", text)]
        if self.one_sided == "adjusted":
            lamb, scale = adjustment(self.lamb)
            text = f"run at lambda = {lamb:.6g} and scaled by {scale:.4f}"
            rows.append(("Adjustment", f"{text} (Wolf, Mokinski and Schueler)"))
        logged = bool(self.log)
        return rows + judgement_rows(self._level, self._growth, logged)

    def _notes(self, fit: Decomposition) -> list[str]:
        if self._is_basel:
            return [
                "This is the setting of the Basel credit-to-GDP gap. Its early values "
                "rest on few data, so the BIS drops the first ten years."
            ]
        notes = []
        if self.one_sided:
            notes.append(
                "The first two values of the cycle are zero by construction, and those "
                "of the next few years rest on few data."
            )
        if self._source == "given" and self.freq is not None:
            usual = ravn_uhlig(self.freq)
            if not 0.1 < self.lamb / usual < 10:
                notes.append(
                    f"For {frequency_name(self.freq)} data the Ravn-Uhlig lambda is "
                    f"{usual:.7g}. {self.lamb:.7g} puts the cutoff at "
                    f"{fit.pipeline.band[1] / self.freq:.3g} years, not 10."
                )
        return notes


# A summary lists this many judgements of each kind.
MAX_LISTED = 40


def judgement_rows(
    level: Mapping[Any, float], growth: Mapping[Any, float], logged: bool
) -> list[Row]:
    """Return the rows that list the judgements in a summary."""
    rows = []
    if level:
        rows.append(("Level imposed", _listed(level, "")))
    if growth:
        rows.append(
            ("Growth imposed", _listed(growth, "% a year" if logged else " a year"))
        )
    return rows


def _listed(values: Mapping[Any, float], units: str) -> str:
    items = [f"{x:.10g}{units} at {date_label(date)}" for date, x in values.items()]
    return in_words(items, MAX_LISTED)


def ravn_uhlig(freq: Frequency, lamb: float = 1600) -> float:
    """Scale a quarterly HP smoothing parameter to another frequency.

    Parameters
    ----------
    freq : str or float
        "Y", "Q", "M", "W", "D", "B", or the observations per year.
    lamb : float, default 1600
        The value for quarterly data.

    Returns
    -------
    float
        `lamb` times the fourth power of the observations per quarter.

    Examples
    --------
    >>> ravn_uhlig("Y"), ravn_uhlig("M")
    (6.25, 129600.0)
    """
    return positive("lamb", lamb) * (per_year_of(freq) / QUARTERLY) ** 4
