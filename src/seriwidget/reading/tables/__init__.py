"""Find the table among the rows: its titles, its header, its names and its values."""
