"""Running an audit: the catalogue of claims, their verdicts through the graph, and the outcomes."""
