"""Spaces: those made from groups and fibrations, with homotopy and cohomology."""
