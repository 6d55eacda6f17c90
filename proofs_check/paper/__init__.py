"""What the paper says, as printed, in its own order. Mistakes are transcribed with the rest."""
