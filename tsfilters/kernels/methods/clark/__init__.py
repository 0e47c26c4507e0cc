"""Clark's unobserved-components model of output, alone or with unemployment.

`model` has the equations, the calibration and the Kalman smoother, and `kernel` the
checks on the data and the fitted model. Maximum likelihood takes two more modules:
`search` looks for the global maximum, and `likelihood` makes its many evaluations fast.
"""
