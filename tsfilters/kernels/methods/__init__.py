"""The mathematics of each filter, of band regression and of seasonality."""
