"""Theorems that give groups and cup products by a shorter way, one method to a file."""

# For the name of a class, the files that hold theorems about it. The chooser imports them when it
# first meets such a space, so that other scripts start no slower.
ABOUT = {
    "AbelianNerve": ["eilenberg_maclane"],
    "CartesianProduct": ["product_diagonal"],
    "ClassifyingSpace": ["delooping", "eilenberg_maclane", "small_diagonals"],
    "CyclicNerve": ["small_diagonals"],
    "Cover": ["fox"],
    "LocalChains": ["fox"],
    "LoopGroup": ["baues", "connected_loops", "delooping", "eilenberg_maclane", "sphere_loops"],
    "Nerve": ["sylow"],
    "Pushout": ["gluing"],
    "Suspension": ["gluing"],
    "ProductGroup": ["eilenberg_maclane"],
}
