"""Demand in orders of several units, which section 7 of the paper leaves open. mu stays the demand in units."""
