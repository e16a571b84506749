"""Fairness and search where people hold counts of copies, within quotas."""
