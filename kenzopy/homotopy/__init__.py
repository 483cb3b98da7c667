"""Homotopy groups: the towers that give them, and the theorems that shorten the way."""
