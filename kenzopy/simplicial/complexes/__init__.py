"""Simplicial complexes, from facets, graphs or points: small ones in dicts, large in arrays."""
