"""The ways in beside the classes: functions, the accessor, and comparisons."""
