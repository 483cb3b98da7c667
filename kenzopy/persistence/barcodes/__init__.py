"""Barcodes as values: their tables, curves, distances, displays and files."""
