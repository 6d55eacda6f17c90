"""SymPy expressions as numbers, in ball arithmetic."""
