"""The division, and how fair it is."""
