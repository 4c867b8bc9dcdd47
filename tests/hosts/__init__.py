"""Tests in Notebook 7, marimo and Firefox, which `make test-hosts` runs."""
