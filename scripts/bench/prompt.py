#!/usr/bin/env python3
"""How quickly kenzopy starts, reads a picture that is typed as a list, and gives a file's barcode.

Each figure is the best of several runs of a whole process. The exit status is 1 if a target is
missed.
"""

import argparse
import compileall
import importlib.util
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

KENZOPY = [sys.executable, "-m", "kenzopy_repl"]
SIDE = 300
GUDHI = """import sys, gudhi, numpy, PIL.Image
pixels = numpy.asarray(PIL.Image.open(sys.argv[1]))
print(len(gudhi.CubicalComplex(top_dimensional_cells=pixels).persistence()), "bars")"""


def best_times(command: list[str], expected: str, runs: int) -> tuple[float, float]:
    """The least wall time and the least processor time of a command that prints `expected`."""
    walls, processors = [], []
    for _ in range(runs):
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdout is not None
            output = process.stdout.read()
            usage = os.wait4(process.pid, 0)[2]
        walls.append(time.perf_counter() - start)
        processors.append(usage.ru_utime + usage.ru_stime)
        if expected not in output:
            sys.exit(f"{' '.join(command)} printed {output!r}, not {expected!r}")
    return min(walls), min(processors)


def compile_packages() -> None:
    """Write the bytecode that pip writes on installing, as numpy has it."""
    for name in "kenzopy", "kenzopy_repl":
        specification = importlib.util.find_spec(name)
        assert specification is not None and specification.origin is not None
        compileall.compile_dir(Path(specification.origin).parent, quiet=1)


def ridges(path: Path) -> Path:
    """Write a picture of a fingerprint's size and kind."""
    import numpy as np
    from PIL import Image

    y, x = np.mgrid[:480, :640]
    noise = np.random.default_rng(0).normal(0, 12, x.shape)
    Image.fromarray(
        (128 + 70 * np.sin(np.hypot(x - 300, y - 260) / 1.6) + noise).astype("u1")
    ).save(path)
    return path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--picture", help="a grey picture, in place of drawn ridges")
    options = parser.parse_args()
    runs = options.runs
    compile_packages()
    numpy = best_times([sys.executable, "-c", "import numpy"], "", runs)
    start_up = best_times([*KENZOPY, "-e", "(homology (sphere 2) 2)"], "Component Z", runs)
    pixels = random.Random(0)
    rows = [[pixels.randrange(256) for _ in range(SIDE)] for _ in range(SIDE)]
    literal = "\n".join(f"({' '.join(map(str, row))})" for row in rows)
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "picture.lisp")
        script.write_text(f"(def picture '({literal}))\n(print (reduce #'+ (first picture)))")
        reading = best_times([*KENZOPY, "run", str(script)], str(sum(rows[0])), runs)
        picture = options.picture or str(ridges(Path(folder, "ridges.tif")))
        barcode = best_times([*KENZOPY, "barcode", picture], "bars", runs + 1)  # one may compile
        peer = best_times([sys.executable, "-c", GUDHI, picture], "bars", runs)
    lead = peer[0] / barcode[0]
    ratio = start_up[0] / numpy[0]
    print(f"{'':40} {'wall':>8} {'CPU':>8}")
    for label, (wall, processor), note in (
        ('python -c "import numpy"', numpy, ""),
        ("kenzopy -e '(homology (sphere 2) 2)'", start_up, f"{ratio:.2f} times; target 2.5"),
        (f"a {SIDE}x{SIDE} picture as a list", reading, "target 2 s"),
        ("a script with GUDHI's CubicalComplex", peer, ""),
        ("kenzopy barcode", barcode, f"{lead:.2f} times as fast; target 2"),
    ):
        print(f"{label:40} {wall:6.3f} s {processor:6.3f} s  {note}".rstrip())
    return int(ratio > 2.5 or reading[0] > 2 or lead < 2)


if __name__ == "__main__":
    sys.exit(main())
