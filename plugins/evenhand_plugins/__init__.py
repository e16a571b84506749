"""The built-in plugins. They use the same hooks and public names as any other plugin."""
