"""Stepping through an algorithm."""
