"""Pieces and cells of the longest bars' cycles, as they come and tight, on your own pictures.

    python scripts/bench/cycles.py finger.tif scan.nii

The target is at most 1.1 pieces a bar for the 100 longest loops.
"""

import argparse
import time

import networkx

import kenzopy as kz


def pieces(picture: kz.Picture, cycle: kz.Chain) -> int:
    """The number of connected parts, where cells that share a face are joined."""
    faces = ((cell, face) for cell in cycle for face in picture.boundary(cycle.degree, cell))
    return int(networkx.number_connected_components(networkx.Graph(faces)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--longest", type=int, default=100)
    parser.add_argument("--degree", type=int, default=1)
    parser.add_argument("--filtration", default="sublevel")
    parser.add_argument("--construction", default="top")
    options = parser.parse_args()
    for name in options.files:
        picture = kz.image(name, filtration=options.filtration, construction=options.construction)
        bars = picture.barcode().longest(options.longest, options.degree)
        print(f"{name}: {len(bars)} bars of degree {options.degree}")
        for tight in (False, True) if bars else ():
            bars[-1].cycle(tight=tight)  # the first one loads the kernels and pairs the cubes
            start = time.process_time()
            cycles = [bar.cycle(tight=tight) for bar in bars]
            seconds, counts = time.process_time() - start, [pieces(picture, z) for z in cycles]
            print(
                f"  {'tight' if tight else 'usual'}: {sum(counts) / len(bars):.2f} pieces a bar "
                f"(at most {max(counts)}), {sum(map(len, cycles)):,} cells, "
                f"{1000 * seconds / len(bars):.1f} ms of CPU a bar"
            )


if __name__ == "__main__":
    main()
