"""From a path or an upload to numbered rows of cells."""
