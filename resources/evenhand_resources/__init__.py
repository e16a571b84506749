"""Examples, lessons, icons and templates, read with importlib.resources."""
