"""Persistent homology over Z, barcodes and spectral sequences of filtered complexes."""
