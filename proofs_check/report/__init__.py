"""What explains an audit: the workings, the errata, and the HTML page and plots, which need the `report` extra."""
