"""The unemployment rate that a model reads beside output."""

from dataclasses import replace
from typing import Any

import numpy as np

from tsfilters.series.intake import Endog, as_sample, make_sample
from tsfilters.series.keywords import Options
from tsfilters.series.matching import column_named, is_column_name, matched
from tsfilters.series.sample import Sample
from tsfilters.support.messages import option_name


def sample_with_unemployment(
    endog: Endog, unemployment: Any, options: Options
) -> Sample:
    """Return the sample of output, with a Series or a column as its unemployment."""
    if is_column_name(unemployment):
        column, unemployment = (
            unemployment,
            column_named("unemployment", unemployment, endog),
        )
        sample = make_sample(endog, options, keep=[column])
    else:
        sample = as_sample(endog, options)
    if unemployment is None:
        return sample
    values = matched("unemployment", unemployment, sample)[:, 0].copy()
    if np.isinf(values).any():
        date = sample.timeline.label(int(np.isinf(values).argmax()))
        raise ValueError(
            f"{option_name('unemployment')} is infinite at {date}. Replace it with NaN "
            "or a finite value."
        )
    return replace(sample, unemployment=values)
