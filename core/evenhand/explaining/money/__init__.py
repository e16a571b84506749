"""How a division with money is put to its people: in sums, accounts and payments."""
