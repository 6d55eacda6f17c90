"""The policy measures in ball arithmetic, from the time-domain closed form. Loads no SymPy."""
