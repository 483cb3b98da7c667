"""Discrete vector fields, and the reductions that they give."""
