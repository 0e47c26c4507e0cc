"""What users get back: thin, read-only fronts over the analysis and the display."""

from tsfilters.results.filter_results import FilterResults

__all__ = ["FilterResults"]
