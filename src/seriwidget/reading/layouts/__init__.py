"""What a table may hold: pairs, a matrix or features. `registry` chooses among them."""
