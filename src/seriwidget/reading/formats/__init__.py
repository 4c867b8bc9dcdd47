"""A module per file format, each with `recognize` and `read`. `registry` lists them."""
