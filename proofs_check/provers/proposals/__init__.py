"""Guesses, which the core checks. A mistake here can lose a proof, and cannot make one."""
