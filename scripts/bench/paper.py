"""The paper's computation on fingerprints: reduce a triangulated sweep, then find every group.

    python scripts/bench/paper.py FILE...

The kernels get each whole picture. The paper's greedy algorithm gets the middle of it, cut to the
size of the paper's own fingerprint.
"""

import argparse
import time
from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np

import kenzopy as kz

STEPS = 10
PAPER_CELLS = 9082 + 20364 + 11352


def sweep(foreground: np.ndarray, strategy: str) -> "kz.Picture":
    options = {"filtration": "rows", "steps": STEPS, "cells": "simplicial"}
    return kz.image(foreground, strategy=strategy, **options)


def measure(foreground: np.ndarray, strategy: str, rounds: int) -> tuple[str, str, float]:
    """The cells, the critical cells, and the least seconds for the reduction and all H^{i,j}_n."""
    best = float("inf")
    for _ in range(rounds):
        start = time.process_time()
        picture = sweep(foreground, strategy)
        small = picture.effective_complex
        critical = [len([small.d(n, cell) for cell in small.basis(n)]) for n in range(3)]
        for i, j in combinations_with_replacement(range(1, STEPS + 1), 2):
            for degree in range(3):
                picture.persistent_group(i, j, degree)
        best = min(best, time.process_time() - start)
    return "/".join(map(str, picture.cell_counts())), "/".join(map(str, critical)), best


def middle(foreground: np.ndarray) -> np.ndarray:
    """The smallest central square with as many cells as the paper's picture."""
    for half in range(1, max(foreground.shape)):
        part = foreground[
            tuple(slice(max(n // 2 - half, 0), n // 2 + half) for n in foreground.shape)
        ]
        if sum(sweep(part, "greedy").cell_counts()) >= PAPER_CELLS:
            return part
    return foreground


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    print("| Picture | Strategy | Cells | Critical | Seconds |\n| --- | --- | ---: | ---: | ---: |")
    for path in arguments.files:
        whole = kz.image(path).enters
        measure(whole, "lower-star", 1)  # loads the kernels
        for strategy, pixels in (("lower-star", whole), ("greedy", middle(whole))):
            cells, critical, seconds = measure(pixels, strategy, arguments.rounds)
            name = f"{path.name}, {pixels.shape[0]} x {pixels.shape[1]}"
            print(f"| {name} | {strategy} | {cells} | {critical} | {seconds:.3f} |", flush=True)


if __name__ == "__main__":
    main()
