"""Persistence: filtered complexes, their groups, barcodes and spectral sequences."""
