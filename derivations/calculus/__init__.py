"""The symbolic tools. They know nothing of blood banks, and avoid `simplify`, `limit` and `Sum.doit`."""
