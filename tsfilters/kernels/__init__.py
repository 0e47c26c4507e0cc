"""The numerics: float arrays in, float arrays out, with time down the rows."""
