"""Searching for instances on which fairness is out of reach."""
