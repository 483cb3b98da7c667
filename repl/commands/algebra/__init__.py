"""Algebra: chain complexes, their morphisms and reductions, and constructions on them."""
