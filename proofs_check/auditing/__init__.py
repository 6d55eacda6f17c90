"""Running an audit: the catalogue of claims, and their verdicts through the graph."""
