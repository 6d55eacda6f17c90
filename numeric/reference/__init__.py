"""Reference values for other implementations, and a grader for their results."""
