"""Demand in orders of several units: the law of their sizes, and the certified measures under a finite one."""
