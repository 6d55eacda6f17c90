"""Transforms as numbers, and their inversion. Loads SymPy."""
