"""Stage 2: the sojourn of a unit that has reached the threshold age."""
