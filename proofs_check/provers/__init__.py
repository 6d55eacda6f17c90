"""The decision procedures, and the searches for counterexamples."""
