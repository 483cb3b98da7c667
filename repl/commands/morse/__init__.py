"""Morse theory: discrete vector fields and the reductions that they give."""
