"""Gluing: attached cells, pushouts, wedges, joins and smash products."""

from typing import Any

from kenzopy.simplicial import gluing
from kenzopy.simplicial.gluing import PushoutCell
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.catalogue import made
from ...bridge.declare import (
    LispError,
    Printer,
    command,
    make_list,
    printed,
)
from ...bridge.generators import AnySimplex, Dimension, Expecting, freeze, require_generators
from ...bridge.notation import generator_text


@command("disk-pasting")
def attach(space: SimplicialSet, dimension: Dimension, name: Any, faces: list[AnySimplex]) -> Any:
    """SPACE with one more simplex NAME, whose FACES are plain or abstract simplices.

    > (homology (disk-pasting (sphere 1) 2 'lid (list 's1 (absm 1 '*) 's1)) 1)
    Homology in dimension 1 :
    Component Z/2Z
    """
    if len(faces) != (count := dimension + 1 if dimension else 0):
        raise LispError(f"a simplex of dimension {dimension} has {count} faces, not {len(faces)}")
    cores = [face.core for face in faces]
    require_generators(space, cores)

    def build(*origin: Any) -> SimplicialSet:
        with Expecting(cores, space):
            return gluing.attach_cell(space, freeze(name), faces)

    return made("disk-pasting", build, space, dimension, name, make_list(faces))


@command("pushout")
def pushout(first: SimplicialMap, second: SimplicialMap) -> SimplicialSet:
    """The homotopy pushout of two simplicial morphisms with one source: a double mapping cylinder.

    > (def crush (build-smmr :sorc (sphere 1) :trgt (delta 0)
                             :sintr (lambda (n x) (absm (mask n) 1))))
    > (homology (pushout crush crush) 2)
    Homology in dimension 2 :
    Component Z
    """
    return made("pushout", gluing.pushout, first, second)


@command("wedge")
def wedge(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """Two spaces with an edge between their base points.

    > (homology (wedge (sphere 2) (moore 3 2)) 2)
    Homology in dimension 2 :
    Component Z/3Z
    Component Z
    """
    return made("wedge", gluing.wedge, first, second)


@command("join")
def join(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """The join of two spaces.

    > (homology (join (sphere 1) (sphere 1)) 3)
    Homology in dimension 3 :
    Component Z
    """
    return made("join", gluing.join, first, second)


@command("smash-product")
def smash(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """The product of two spaces with a cone on their wedge.

    > (homology (smash-product (sphere 1) (moore 2 1)) 2)
    Homology in dimension 2 :
    Component Z/2Z
    """
    return made("smash-product", gluing.smash_product, first, second)


@printed(PushoutCell)
def _cell_form(value: PushoutCell, printer: Printer) -> str:
    return f"<PUSHOUT-GSM {value.tag} {generator_text(value.generator, printer)}>"
