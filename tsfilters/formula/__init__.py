"""Formulas: their variables, their terms, and the regression on them."""
