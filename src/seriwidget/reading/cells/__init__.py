"""What a single cell says: a number, a gap or a name."""
