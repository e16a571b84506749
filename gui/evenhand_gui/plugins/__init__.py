"""The Plugins window."""
