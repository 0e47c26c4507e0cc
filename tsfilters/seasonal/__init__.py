"""Seasonal adjustment, by STL or X-13ARIMA-SEATS."""
