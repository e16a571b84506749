"""Understanding a grid of cells as people write it, whichever file it came from."""
