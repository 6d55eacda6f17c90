"""`invert`: the inverse Laplace transform of a researcher's own function. Loads SymPy."""
