"""What renders an audit: its formulas, the errata, and the HTML page and plots, which need the `report` extra."""
