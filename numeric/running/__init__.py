"""Long work: worker processes, and its progress."""
