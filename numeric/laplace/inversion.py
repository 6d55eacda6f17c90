"""Another import path of `numeric.invert`, which programs may rely on."""

from numeric.inversion.inverse import invert

__all__ = ["invert"]
