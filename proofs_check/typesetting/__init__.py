"""A claim's mathematics as text and LaTeX, for the terminal, the errata, the report and notebooks alike."""
