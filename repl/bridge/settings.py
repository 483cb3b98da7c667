"""What the top level shares with the commands. It loads none of the mathematics."""

import re

from ..lisp.session import DIALECT
from ..lisp.text.reader import PACKAGE_HOOKS
from .declare import FileOutput, session, symbol, variable, wrong_type

KENZO_VERSION = variable(
    "*kenzo-version*",
    None,
    """The Kenzo that a script was written for: 7 for 1.1.7, 8 or 9.

    From 8 on, the one argument of `r-proj-space` is the end, and `status` and its kin answer as in
    Kenzo 9. With NIL, the version is that of the last package such as CAT-9 that the script has
    named, or else 7.

    > (let ((*kenzo-version* 9)) (orgn (r-proj-space 4)))
    (R-PROJ-SPACE 1 4)
    """,
    topic="session/kenzo",
    gives_way=True,
)


class _Package:
    version = 7


def note_package(name: str) -> None:
    """Follow the version that the name of a package shows, if it shows one."""
    if found := re.fullmatch(r"(?i)(?:CAT|KENZO)-([789])", name):
        session().state(_Package).version = int(found[1])


PACKAGE_HOOKS.append(note_package)


def in_kenzo_dialect() -> bool:
    return DIALECT.value is symbol(":kenzo")


def is_later_kenzo() -> bool:
    """Whether the script is one for Kenzo 8 or 9."""
    # A text is the script's own note of its version.
    stated = None if type(KENZO_VERSION.value) is str else KENZO_VERSION.value
    if stated is not None and not (type(stated) is int and stated in (7, 8, 9)):
        raise wrong_type(stated, "a version: *KENZO-VERSION* must be 7, 8, 9 or NIL")
    return bool((stated or session().state(_Package).version) > 7)


class Dribble:
    """The file that `dribble` is recording to."""

    file: FileOutput | None = None
