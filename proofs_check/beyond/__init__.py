"""Results that the paper does not state, and the checks that tie the numerical code to the derivations."""
