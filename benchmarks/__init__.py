"""Measures the product against its targets. Run with `make bench`."""
