"""Stage 1: a FIFO shelf, seen through its virtual outdating process W."""
