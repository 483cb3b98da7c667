"""Jupyter: the kernel, the magics for Python notebooks, and what both display."""
