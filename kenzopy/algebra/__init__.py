"""Lazy chain complexes, their maps, and reductions between them."""
