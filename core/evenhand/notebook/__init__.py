"""What Python users see: objects as tables, the lists of plugins, and saving a report."""

# Importing it tells the objects what to show.
from evenhand.notebook import sheets

__all__ = ["sheets"]
