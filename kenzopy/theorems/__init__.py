"""Theorems that give homology groups with no effective homology, one method to a file."""

# For the name of a class, the files that hold theorems about it. The chooser imports them when it
# first meets such a space, so that other scripts start no slower.
ABOUT = {
    "AbelianNerve": ["eilenberg_maclane"],
    "ClassifyingSpace": ["delooping", "eilenberg_maclane"],
    "LoopGroup": ["baues", "delooping", "eilenberg_maclane", "sphere_loops"],
    "Nerve": ["sylow"],
    "ProductGroup": ["eilenberg_maclane"],
}
