"""Discrete groups, by their law or by generators and relators, and small complexes for them."""
