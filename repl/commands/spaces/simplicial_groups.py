"""Simplicial groups: building them, and their laws."""

from collections.abc import Callable
from typing import Any

from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.builders import name_from, script_group, with_shortcuts
from ...bridge.callbacks import ScriptBasis, Strategy, ToChain, ToSimplex, itself_or_value
from ...bridge.catalogue import built
from ...bridge.declare import command
from ...bridge.generators import Cell, Order, plain_key


def _declare_simplicial_builder(name: str, abelian: bool, noun: str) -> None:
    def build(
        *,
        cmpr: Order = plain_key,
        basis: ScriptBasis = None,
        bspn: Cell = (),
        face: ToSimplex,
        face_star: Callable[..., Cell] | None = None,
        intr_bndr: ToChain | None = None,
        bndr_strt: Strategy | None = None,
        intr_dgnl: ToChain | None = None,
        dgnl_strt: Strategy | None = None,
        sintr_grml: ToSimplex,
        sintr_grin: ToSimplex,
        orgn: Any = None,
    ) -> SimplicialGroup:
        options = {"basis": basis, "base_point": bspn, "sort_key": cmpr, "abelian": abelian}
        options["name"] = name_from(orgn, "simplicial group")

        def group() -> SimplicialGroup:
            plain = script_group(face, sintr_grml, sintr_grin, **options)
            return with_shortcuts(plain, face_star, intr_bndr, bndr_strt, intr_dgnl, dgnl_strt)

        return built("smgr", orgn, group)

    build.__doc__ = f"""{noun}: a simplicial set as for `build-smst`, with a law.

    SINTR-GRML maps a dimension and a `crpr` to the product, and SINTR-GRIN a dimension and a
    simplex to the inverse. Both give abstract simplices. The base point is the identity.

    > (def k (k-z2 1))
    > (def copy ({name} :cmpr #'f-cmpr :basis (basis k) :bspn 0 :face (face k)
                  :sintr-grml (sintr (grml k)) :sintr-grin (sintr (grin k))))
    > (homology-group (classifying-space copy) 4)
    Z/4
    """
    command(name)(build)


_declare_simplicial_builder("build-smgr", False, "A simplicial group")
_declare_simplicial_builder("build-ab-smgr", True, "An abelian simplicial group")


@command("grml", aliases=["grml1"])
def multiplication(group: SimplicialGroup, *argument: Any) -> Any:
    """The law of GROUP as a simplicial morphism, or the product of a dimension and a `crpr`.

    > (grml (k-z 1) 2 (crpr 0 '(1 2) 0 '(10 -2)))
    <AbSm 1 (11)>
    """
    return itself_or_value(group.multiplication, argument)


@command("grin", aliases=["grin1"])
def inversion(group: SimplicialGroup, *argument: Any) -> Any:
    """The inversion of GROUP as a simplicial morphism, or the inverse of a dimension and a simplex.

    > (grin (k-z 1) 2 '(1 -2))
    <AbSm - (-1 2)>
    """
    return itself_or_value(group.inversion, argument)
