"""Parts shared by the screens."""
