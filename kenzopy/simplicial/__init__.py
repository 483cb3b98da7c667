"""Simplicial sets and maps, their products, and finite constructions on them."""
