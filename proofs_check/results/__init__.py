"""What an audit gives back, as plain data."""
