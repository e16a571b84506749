"""Tools for researchers: plugin checks, hunts and the plugin scaffold."""
