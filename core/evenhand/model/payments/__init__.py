"""What money adds to the model: its terms on an instance, and the payments of a division."""
