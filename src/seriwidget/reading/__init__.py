"""Files as people bring them: from bytes to a format, to a layout, to a dissimilarity."""
