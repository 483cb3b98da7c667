"""Persistent groups: persistent homology over Z, with generators."""

from math import inf
from typing import Any, Literal

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.groups import AbelianGroup

from ...bridge.declare import command, princ_text, session
from ...bridge.generators import Degree
from ...bridge.groups import cycles, print_group
from ...bridge.stages import Stage

LastStage = Stage | Literal["infinity"]


def _heading(letter: str, degree: int, *stages: Any) -> str:
    shown = (
        "inf" if stage == "infinity" else repr(stage) if type(stage) is float else princ_text(stage)
        for stage in stages
    )
    return f"Persistent Homology {letter}^{{{','.join(shown)}}}_{degree}"


def _last(complex: ChainComplex, stage: Any) -> Any:
    return complex.persistence.filtration.time(inf) if stage == "infinity" else stage


def _alive(complex: ChainComplex, i: Any, j: Any, degree: int) -> AbelianGroup:
    return complex.persistent_group(i, _last(complex, j), degree)


def _dying(complex: ChainComplex, i: Any, k: Any, degree: int) -> AbelianGroup:
    return complex.birth_death_group(i, _last(complex, k), degree)


def _kenzo_dying(complex: ChainComplex, i: Any, k: Any, degree: int) -> AbelianGroup:
    if i == k:
        return complex.persistence.stillborn_group(i, degree)
    return _dying(complex, i, k, degree)


def _surviving(complex: ChainComplex, i: Any, j: Any, degree: int) -> AbelianGroup:
    return complex.persistence.surviving_group(i, _last(complex, j), degree)


@command("prst-hmlg-group")
def persistent_group(complex: ChainComplex, i: Stage, j: LastStage, degree: Degree) -> None:
    """Print H^{i,j}: the classes of stage I that are still alive at stage J.

    In the dialect :KENZO it prints BD^{i,j} under the heading B^{i,j}, as released Kenzo does.

    > (def hollow (simplicial-complex '((a b) (b c) (a c) (a b c)) :stages '(1 1 2 5)))
    > (prst-hmlg-group hollow 2 4 1)
    Persistent Homology H^{2,4}_1
    Component Z
    """
    if session().dialect_for("prst-hmlg-group") == "kenzo":
        print_group(_heading("B", degree, i, j), _kenzo_dying(complex, i, j, degree), complex)
    else:
        total_group(complex, i, j, degree)


@command("prst-hmlg-gnrts")
def persistent_generators(complex: ChainComplex, i: Stage, j: LastStage, degree: Degree) -> Any:
    """One cycle of stage I for each component of `prst-hmlg-group`.

    > (def hollow (simplicial-complex '((a b) (b c) (a c) (a b c)) :stages '(1 1 2 5)))
    > (mapcar (lambda (cycle) (flin hollow cycle)) (prst-hmlg-gnrts hollow 2 4 1))
    (2)
    """
    group = _kenzo_dying if session().dialect_for("prst-hmlg-gnrts") == "kenzo" else _alive
    return cycles(group(complex, i, j, degree), complex)


@command("total-prst-hmlg-group")
def total_group(complex: ChainComplex, i: Stage, j: LastStage, degree: Degree) -> None:
    """Print H^{i,j}, the image of the homology of stage I in that of stage J, in either dialect.

    > (total-prst-hmlg-group (simplicial-complex '((a) (b) (a b)) :stages '(1 1 3)) 1 2 0)
    Persistent Homology H^{1,2}_0
    Component Z
    Component Z
    """
    print_group(_heading("H", degree, i, j), _alive(complex, i, j, degree), complex)


@command("total-prst-hmlg-gnrts")
def total_generators(complex: ChainComplex, i: Stage, j: LastStage, degree: Degree) -> Any:
    """One cycle of stage I for each component of `total-prst-hmlg-group`.

    > (length (total-prst-hmlg-gnrts (simplicial-complex '((a) (b) (a b)) :stages '(1 1 3)) 1 2 0))
    2
    """
    return cycles(_alive(complex, i, j, degree), complex)


@command("bd-group")
def birth_death_group(complex: ChainComplex, i: Stage, k: LastStage, degree: Degree) -> None:
    """Print BD^{i,k}: the classes born at stage I that die on entering K, or never for :INFINITY.

    > (def plane (chain-complex-from-matrices '(((0)) ((2))) :stages '((1) (1) (2))))
    > (bd-group plane 1 :infinity 1)
    Persistent Homology BD^{1,inf}_1
    Component Z/2Z
    """
    print_group(_heading("BD", degree, i, k), _dying(complex, i, k, degree), complex)


@command("bd-gnrts")
def birth_death_generators(complex: ChainComplex, i: Stage, k: LastStage, degree: Degree) -> Any:
    """One cycle born at stage I for each component of `bd-group`.

    > (def plane (chain-complex-from-matrices '(((0)) ((2))) :stages '((1) (1) (2))))
    > (mapcar #'cmbn-list (bd-gnrts plane 1 2 1))
    (((2 . 0)))
    """
    return cycles(_dying(complex, i, k, degree), complex)


@command("triple-prst-hmlg-group")
def triple_group(complex: ChainComplex, i: Stage, j: Stage, k: LastStage, degree: Degree) -> None:
    """Print H^{i,j,k}: the classes of H^{i,j} that by stage K come from before stage I.

    > (def plane (chain-complex-from-matrices '(((0)) ((2))) :stages '((1) (1) (2))))
    > (triple-prst-hmlg-group plane 1 1 2 1)
    Persistent Homology H^{1,1,2}_1
    Component Z
    """
    group = complex.triple_persistent_group(i, j, _last(complex, k), degree)
    print_group(_heading("H", degree, i, j, k), group, complex)


@command("prst-hmlg-group-quotient")
def surviving_group(complex: ChainComplex, i: Stage, j: LastStage, degree: Degree) -> None:
    """Print H^{i,j} / H^{i-1,j}: the classes born at stage I that are still alive at stage J.

    > (prst-hmlg-group-quotient (simplicial-complex '((a) (b) (a b)) :stages '(1 2 4)) 2 3 0)
    Persistent Homology H^{2,3}_0
    Component Z
    """
    print_group(_heading("H", degree, i, j), _surviving(complex, i, j, degree), complex)


@command("prst-hmlg-gnrts-quotient")
def surviving_generators(complex: ChainComplex, i: Stage, j: LastStage, degree: Degree) -> Any:
    """One cycle for each component of `prst-hmlg-group-quotient`.

    > (length (prst-hmlg-gnrts-quotient (simplicial-complex '((a) (b)) :stages '(1 2)) 2 3 0))
    1
    """
    return cycles(_surviving(complex, i, j, degree), complex)


@command("hmlg-fltr")
def homology_filtration(complex: ChainComplex, degree: Degree, stage: Stage) -> None:
    """Print the image of the homology of one STAGE in the homology of the whole complex.

    > (hmlg-fltr (chain-complex-from-matrices '(((0)) ((2))) :stages '((1) (1) (2))) 1 1)
    Filtration F_1 H_1
    Component Z/2Z
    """
    group = complex.persistence.homology_filtration(stage, degree)
    print_group(f"Filtration F_{stage} H_{degree}", group, complex)
