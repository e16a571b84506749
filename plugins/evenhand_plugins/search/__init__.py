"""The machinery that the searching algorithms and the slow notions share."""
