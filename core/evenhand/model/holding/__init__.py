"""What quotas add to the model: what people may hold, and whether any division keeps to it."""
