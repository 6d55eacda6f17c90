"""Guesses and sample points. The kernel checks each, so a mistake here can lose a verdict but cannot make one."""
