"""The model's own Laplace transforms, lambdified from the derivations: their values, and their certified inverses."""
