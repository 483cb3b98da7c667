"""Simplicial sets: their simplices and maps, and the ways to build them."""
