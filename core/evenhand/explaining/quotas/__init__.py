"""How a division of goods within limits is put to its people: by what each could hold."""
