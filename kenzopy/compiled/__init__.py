"""Loops over flat arrays that numba compiles, for pictures and abstract complexes alike."""
