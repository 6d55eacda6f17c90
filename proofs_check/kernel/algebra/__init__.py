"""Whether a reduced term is 0, and which signs it can take."""
