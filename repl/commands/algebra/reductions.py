"""Reductions: building them, their parts, equivalences and effective homology."""

from operator import attrgetter
from typing import Any

from kenzopy import progress
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction

from ...bridge.callbacks import OneLeg, itself_or_value
from ...bridge.catalogue import built, catalogue, made, origin
from ...bridge.conventions import unsigned, with_kenzos_sign
from ...bridge.declare import LispError, Number, command, setter
from ...bridge.origins import moved
from ...bridge.settings import in_kenzo_dialect


@command("build-rdct")
def build_reduction(*, f: Morphism, g: Morphism, h: Morphism, orgn: Any = None) -> Reduction:
    """The reduction with the maps F down, G up, and the homotopy H. `verify` checks its laws.

    > (def one (idnt-mrph (sphere 2)))
    > (build-rdct :f one :g one :h (zero-mrph (sphere 2) (sphere 2) 1))
    [K8 Reduction K1 => K1]
    """
    top, bottom = f.source, f.target
    return built("rdct", orgn, lambda: Reduction(f, moved(g, bottom, top), moved(h, top, top)))


@command("trivial-rdct")
def trivial_reduction(complex: ChainComplex) -> Reduction:
    """The reduction of COMPLEX to itself.

    > (trivial-rdct (sphere 2))
    [K6 Reduction K1 => K1]
    """
    return made("trivial-rdct", Reduction.trivial, complex)


@command("build-hmeq")
def build_equivalence(
    *,
    lrdct: OneLeg | None = None,
    rrdct: OneLeg | None = None,
    lf: Morphism | None = None,
    lg: Morphism | None = None,
    lh: Morphism | None = None,
    rf: Morphism | None = None,
    rg: Morphism | None = None,
    rh: Morphism | None = None,
    orgn: Any = None,
) -> Equivalence:
    """The equivalence of two reductions with one top, given whole or by their three maps.

    Beside a whole reduction, a map that is not its own is left out, with a note.

    > (def same (trivial-rdct (sphere 2)))
    > (build-hmeq :lrdct same :rrdct same)
    [K7 Homotopy-Equivalence K1 <= K1 => K1]
    """
    unused: list[str] = []

    def side(letter: str, whole: Reduction | None, *maps: Any) -> Reduction:
        if whole is None and None in maps:
            raise LispError(
                f"BUILD-HMEQ needs :{letter}RDCT, or :{letter}F, :{letter}G and :{letter}H"
            )
        for name, given in zip("fgh", maps) if whole else ():
            if given is not None and given is not getattr(whole, name):
                unused.append(f":{letter}{name.upper()}")
        return whole or Reduction(*maps)

    left, right = side("L", lrdct, lf, lg, lh), side("R", rrdct, rf, rg, rh)
    if unused:
        progress.notice(f"note: BUILD-HMEQ takes the whole reduction, and not {', '.join(unused)}")
    return built("hmeq", orgn, lambda: Equivalence(left, right))


@command("trivial-hmeq")
def trivial_equivalence(complex: ChainComplex) -> Equivalence:
    """The equivalence of COMPLEX with itself.

    > (trivial-hmeq (sphere 2))
    [K7 Homotopy-Equivalence K1 <= K1 => K1]
    """
    same = trivial_reduction(complex)
    return made("trivial-hmeq", lambda complex: Equivalence(same, same), complex)


def _declare_part(name: str, kind: Any, path: str, noun: str, example: str) -> None:
    read = attrgetter(path)

    def part(object: Any, *argument: Any) -> Any:
        if name == "tcc" and isinstance(object, Equivalence):
            object = object.left
        return itself_or_value(read(object), argument)

    part.__annotations__["object"] = kind
    part.__doc__ = f"""{noun}. With more arguments, it is applied to them as by `?`.

    {example}
    """
    command(name, aliases=[f"{name}1"])(part)


# Kenzo's slot readers are "tcc1", "bcc1", "f1", "g1", "h1", "lbcc1", "rbcc1", "lf1", "lg1", "lh1",
# "rf1", "rg1", "rh1".
_EZ = "(ez (sphere 1) (sphere 1))"
_CIRCLE = "(efhm (k-z 1))"
for _part in [
    ("tcc", Reduction | Equivalence, "top", "The top complex of a reduction or an equivalence",
     f"> (tcc {_EZ})\n    [K6 Simplicial-Set]"),
    ("bcc", OneLeg, "bottom", "The bottom complex of a reduction",
     f"> (basis (bcc {_EZ}) 2)\n    (<TnPr S1 S1>)"),
    ("f", OneLeg, "f", "The chain map from the top of a reduction to its bottom",
     f"> (cmbn-list (f {_EZ} 2 (crpr 2 's1 1 's1)))\n    ((1 . <TnPr S1 S1>))"),
    ("g", OneLeg, "g", "The chain map from the bottom of a reduction to its top",
     f"> (cmbn-list (g {_EZ} 1 (tnpr 1 's1 0 '*)))\n    ((1 . <CrPr - S1 0 *>))"),
    ("h", OneLeg, "h", "The homotopy of a reduction",
     f"> (cmbn-list (h {_EZ} 1 (crpr 0 's1 0 's1)))\n    ((-1 . <CrPr 0 S1 1 S1>))"),
    ("lbcc", Equivalence, "source", "The left bottom complex of an equivalence",
     f"> (orgn (lbcc {_CIRCLE}))\n    (K-Z-1)"),
    ("rbcc", Equivalence, "effective", "The right bottom complex of an equivalence",
     f"> (basis (rbcc {_CIRCLE}) 1)\n    (S1)"),
    ("lf", Equivalence, "left.f", "The map f of the left reduction of an equivalence",
     f"> (cmbn-list (lf {_CIRCLE} 1 '(3)))\n    ((1 3))"),
    ("lg", Equivalence, "left.g", "The map g of the left reduction of an equivalence",
     f"> (cmbn-list (lg {_CIRCLE} 1 '(3)))\n    ((1 3))"),
    ("lh", Equivalence, "left.h", "The homotopy of the left reduction of an equivalence",
     f"> (cmbn-zero-p (lh {_CIRCLE} 1 '(3)))\n    T"),
    ("rf", Equivalence, "right.f", "The map f of the right reduction of an equivalence",
     f"> (cmbn-list (rf {_CIRCLE} 1 '(3)))\n    ((3 . S1))"),
    ("rg", Equivalence, "right.g", "The map g of the right reduction of an equivalence",
     f"> (cmbn-list (rg {_CIRCLE} 1 's1))\n    ((1 1))"),
    ("rh", Equivalence, "right.h", "The homotopy of the right reduction of an equivalence",
     f"> (cmbn-list (rh {_CIRCLE} 1 '(3)))\n    ((-1 1 1) (-1 1 2))"),
]:  # fmt: skip
    _declare_part(*_part)


@command("lrdct")
def left_reduction(equivalence: Equivalence) -> Reduction:
    """The left reduction of EQUIVALENCE, whose bottom is the object itself.

    > (orgn (bcc (lrdct (efhm (k-z 1)))))
    (K-Z-1)
    """
    return equivalence.left


@command("rrdct")
def right_reduction(equivalence: Equivalence) -> Reduction:
    """The right reduction of EQUIVALENCE, whose bottom is the effective complex.

    > (basis (bcc (rrdct (efhm (k-z 1)))) 1)
    (S1)
    """
    return equivalence.right


@command("efhm")
def effective_homology(complex: ChainComplex) -> Equivalence:
    """The effective homology of COMPLEX: an equivalence with a complex of finite type.

    It follows from how the complex was built, on first use. `(setf (efhm complex) ...)` takes an
    equivalence or a reduction.

    > (efhm (sphere 2))
    [K6 Homotopy-Equivalence K1 <= K1 => K1]
    """
    found = with_kenzos_sign(complex) if in_kenzo_dialect() else complex.effective_homology
    if found.is_trivial and found not in catalogue():
        return trivial_equivalence(complex)
    catalogue().enter(found, origin("efhm", complex))
    return found


@setter("efhm")
def set_effective_homology(value: Equivalence | Reduction, complex: ChainComplex) -> Any:
    complex.effective_homology = value
    return value


@command("echcm")
def effective_complex(complex: ChainComplex) -> ChainComplex:
    """The complex of finite type in the effective homology of COMPLEX.

    > (basis (echcm (loop-space (sphere 3))) 4)
    (<<AlLp[2 S3][2 S3]>>)
    """
    catalogue().enter(complex.effective_complex, origin("echcm", complex))
    return complex.effective_complex


@command("homotopy-order")
def homotopy_order(equivalence: Equivalence) -> Any:
    """By how many stages the homotopies of EQUIVALENCE can delay a cell, or NIL if unknown.

    Persistent groups of an infinite complex come from its effective complex, but only across gaps
    that this order allows. `setf` states it, after the complex has its filtration. It is then taken
    on trust that the four chain maps respect the stages.

    > (def circle (change-chcm-to-flcc (k-z 1) (lambda (n x) n)))
    > (setf (homotopy-order (efhm circle)) 1)
    > (total-prst-hmlg-group circle 1 2 1)
    Persistent Homology H^{1,2}_1
    Component Z
    """
    return equivalence.order


@setter("homotopy-order")
def set_homotopy_order(order: Number, equivalence: Equivalence) -> Any:
    unsigned(equivalence).order = equivalence.order = order
    return order
