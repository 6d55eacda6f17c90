"""The HTML report and the plots. They need the `report` extra."""
