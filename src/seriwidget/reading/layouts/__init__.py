"""A reader for each layout. `detect` chooses among them."""
