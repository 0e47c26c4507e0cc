"""Figures: what each shows of a fit, and how it is drawn."""
