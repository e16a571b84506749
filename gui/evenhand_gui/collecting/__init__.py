"""Asking people who live apart for their values, and taking in their replies."""
