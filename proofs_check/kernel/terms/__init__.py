"""One rule for each kind of term, which reduces it to arithmetic, exp, log, gamma and sums that stay open."""
