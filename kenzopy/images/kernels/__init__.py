"""Cubical grids as flat arrays, and the loops over them that numba compiles."""
