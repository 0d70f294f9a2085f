"""Checks on the solver and the solids that do not rest on them."""
