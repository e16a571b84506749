"""Running algorithms over many instances, and summing up the rows."""
