"""Tables that take many banks to make: the trade-off between policies, and the comparison of hospitals."""
