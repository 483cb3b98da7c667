"""The ladder of ten scripts beside Kenzo, and the degrees that Kenzo does not reach.

    python scripts/bench/spaces.py [TABLE ...] [--kenzo 'COMMAND {}'] [--ecl]

Every run is a fresh process, whose user plus system time and peak resident memory are shown, and
whose answers are checked. Bytecode is compiled beforehand, as it is in an installed package.

COMMAND runs the Lisp file {} in Kenzo 1.1.7, built with SBCL or, with --ecl, with ECL. Its time
tells how fast this machine is, and scales the times in ladder/times.json to estimates for SBCL and
for Kenzo 9. Without a COMMAND the recorded times stand as they are.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from kenzopy_repl.transcripts.agreement import agree, items_of, without_chatter

LADDER = Path(__file__).parent / "ladder"
KENZOPY = [sys.executable, "-m", "kenzopy_repl"]

CELLS_ON_LOOPS = """
(let* ((g (loop-space (r-proj-space 4))) (e3 (absm 7 +null-loop+)) (e2 (absm 3 +null-loop+))
       (x (loop-space (disk-pasting g 4 'd4 (list (loop3 0 4 4) e3 e3 e3 e3))))
       (y (disk-pasting x 3 'd3 (list (loop3 0 (loop3 0 4 1) 2) e2 e2 e2))))
  (homology (loop-space y) 0 6))"""

# Each family, and the orders of its last group where that is known from the literature.
REACH = {
    "H_0..30 K(Z,3)": ("(homology (k-z 3) 0 31)", None),
    "H_0..18 double loops on S^3": ("(homology (loop-space (sphere 3) 2) 0 19)", None),
    "H_0..12 triple loops on M(Z/2,4)": ("(homology (loop-space (moore 2 4) 3) 0 13)", None),
    "H_0..17 K(Z/2,4)": ("(homology (k-z2 4) 0 18)", None),
    "H_0..5 three loops with two cells": (CELLS_ON_LOOPS, [2] * 23 + [8, 16]),
}
HOMOTOPY = {
    "pi_8 S^3": ("(homotopy (sphere 3) 8)", [2]),
    "pi_9 S^3": ("(homotopy (sphere 3) 9)", [3]),
    "pi_10 S^3": ("(homotopy (sphere 3) 10)", [15]),
    "pi_9 S^4": ("(homotopy (sphere 4) 9)", [2, 2]),
    "pi_4 M(Z/256,2)": ("(homotopy (moore 256 2) 4)", [2, 2]),
    "pi_7 RP^inf/RP^2": ("(homotopy (r-proj-space 3) 7)", [2, 4]),
    "pi_6 M(Z/2,2)": ("(homotopy (moore 2 2) 6)", [2] * 5),
    "pi_6 of the suspended RP^3": ("(homotopy (suspension (r-proj-space 1 4)) 6)", [2] * 7),
}
STRETCH = {"pi_7 of the suspended RP^3": ("(homotopy (suspension (r-proj-space 1 4)) 7)", None)}
GROUPS = {"reach": REACH, "homotopy": HOMOTOPY, "stretch": STRETCH}


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str]) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{shlex.join(command)} failed")
        output.seek(0)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit, output.read())


def checked(command: list[str], script: Path, repeats: int) -> Run:
    run = min(measure(command) for _ in range(repeats))
    recorded = script.with_suffix(".out").read_text()
    if agree(*(items_of(without_chatter(text)) for text in (recorded, run.output))) is None:
        sys.exit(f"{shlex.join(command)} does not give the recorded answers")
    return run


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def ladder(kenzo: str | None, is_ecl: bool) -> None:
    recorded = json.loads((LADDER / "times.json").read_text())
    titles = ["script", "kenzopy s", "MB", "small models off s", "MB"]
    titles += [*["Kenzo s", "MB"] * bool(kenzo), "SBCL estimate s", "Kenzo 9 estimate s"]
    titles += ["ratio", "ratio, off", "ratio to Kenzo 9"]
    row(*titles)
    row(*["---"] * len(titles))
    ratios = []
    for name, times in recorded.items():
        script, scale = LADDER / f"{name}.lisp", 1.0
        run = [*KENZOPY, "run", "--dialect", "kenzo", str(script)]
        on, off = checked(run, script, 3), checked([*run, "--no-small-models"], script, 3)
        cells = [text for r in (on, off) for text in (f"{r.seconds:.2f}", f"{r.megabytes:.0f}")]
        if kenzo:
            theirs = checked([w.replace("{}", str(script)) for w in shlex.split(kenzo)], script, 1)
            scale = theirs.seconds / times["ecl" if is_ecl else "sbcl"]
            cells += [f"{theirs.seconds:.1f}", f"{theirs.megabytes:.0f}"]
        sbcl, nine = scale * times["sbcl"], scale * times.get("kenzo9", 0)  # it has no persistence
        ratios.append([sbcl / on.seconds, sbcl / off.seconds, nine / on.seconds])
        cells += [f"{seconds:.2f}" if seconds else "" for seconds in (sbcl, nine)]
        row(name, *cells, *(f"{ratio:.1f}" if ratio else "" for ratio in ratios[-1]))
    means = [f"{geometric_mean(filter(None, column)):.1f}" for column in zip(*ratios)]
    row("geometric mean", *[""] * (len(titles) - 4), *means)


def groups(table: dict[str, tuple[str, list[int] | None]]) -> None:
    from kenzopy import AbelianGroup

    row("computation", "s", "MB", "last group")
    row(*["---"] * 4)
    for name, (form, known) in table.items():
        run = measure([*KENZOPY, "-e", form])
        orders = re.findall(r"Component Z/?(\d*)", run.output.rpartition("in dimension")[2])
        group = AbelianGroup(int(order or 0) for order in orders)
        if known is not None and group != AbelianGroup(known):
            sys.exit(f"{name} is {group}, not {AbelianGroup(known)}")
        row(name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", group)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    names = ["ladder", *GROUPS]
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help=f"{', '.join(names)}; default: all but stretch"
    )
    parser.add_argument("--kenzo", metavar="'COMMAND {}'")
    parser.add_argument("--ecl", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(names):
        parser.error(f"no such table: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as bytecode:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = bytecode
        measure([*KENZOPY, "-e", "(homotopy (loop-space (sphere 3)) 3)"])
        for name in options.tables or names[:-1]:
            if name == "ladder":
                ladder(options.kenzo, options.ecl)
            else:
                groups(GROUPS[name])
            print()


if __name__ == "__main__":
    main()
