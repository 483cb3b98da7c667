"""Lattices: linear algebra over the integers."""
