"""The blood bank as users hold it: its parameters, its quantities and its risk curves."""
