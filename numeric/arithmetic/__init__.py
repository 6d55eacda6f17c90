"""Ball arithmetic with exact parts, scoped precision, and correct rounding."""
