"""Infinite spaces with effective homology: groups, fibrations, covers, loops and cohomology."""
