"""The guided set-up, and private entry."""
