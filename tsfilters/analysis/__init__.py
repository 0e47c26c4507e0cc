"""What can be learnt from a fitted filter."""
