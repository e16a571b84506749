"""The searches with money. Items and payments are chosen together, never one after the other."""
