"""The table of values."""
