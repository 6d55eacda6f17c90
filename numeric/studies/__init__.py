"""Tables that take many values to make: the trade-off over thresholds, and the convergence in k."""
