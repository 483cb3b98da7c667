"""Infinite spaces with effective homology: groups, fibrations, loops, homotopy and cohomology."""
