"""The words that the kernel is written in: signs, statements, and what is known at a place in a proof."""
