"""The main results worked by hand, as it were: each step in a sentence, with the equations that it gives.

The formulas are computed by the derivations, or quoted from claims that the audit proves. A working is an
explanation and no part of a verdict. The tests evaluate every one of its equations.
"""
