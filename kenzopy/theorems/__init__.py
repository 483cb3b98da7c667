"""Theorems that give homology groups with no effective homology, one method to a file."""

# For the name of a class, the files that hold theorems about it. The chooser imports them when it
# first meets such a space, so that other scripts start no slower.
ABOUT: dict[str, list[str]] = {}
