"""K-numbers and origins, and the small helpers on integers that Kenzo's scripts use."""

from collections.abc import Callable
from math import comb
from typing import Annotated, Any

import kenzopy
from kenzopy.algebra.chains import sign

from ..bridge.catalogue import NUMBERED, catalogue
from ..bridge.declare import (
    Cons,
    Name,
    Natural,
    T,
    Values,
    command,
    computed_variable,
    constant,
    make_list,
    prin1_text,
    princ_text,
    split,
    such_that,
    variable,
    write,
)
from ..bridge.generators import Dimension
from ..lisp.names.declarations import TYPES
from ..lisp.values.limits import check_bits, check_elements

Numbered = Annotated[Any, such_that("an object with a K-number", lambda x: isinstance(x, NUMBERED))]


def done() -> Values:
    write("\n---done---")
    return Values()


@command("cat-init", topic="objects")
def cat_init() -> Values:
    """Forget all objects, which frees their memory, and restart the K-numbers.

    > (cat-init)
    ---done---
    > (sphere 2)
    [K1 Simplicial-Set]
    """
    catalogue().clear()
    return done()


@command("idnm", topic="objects")
def number(object: Numbered) -> int:
    """The K-number of OBJECT.

    > (idnm (sphere 2))
    1
    """
    return catalogue().number(object)


@command("orgn", topic="objects")
def origin(object: Numbered) -> Any:
    """The origin of OBJECT: the list that says how it was made.

    > (orgn (moore 2 3))
    (MOORE 2 3)
    """
    return catalogue().origin_of(object)


@command("k", topic="objects")
def object_numbered(number: int) -> Any:
    """The object with this K-number, or NIL.

    > (eq (sphere 2) (k 1))
    T
    """
    objects = catalogue().objects
    return objects[number - 1] if 0 < number <= len(objects) else None


def _declare_lookup(name: str, type_name: str, noun: str, example: str) -> None:
    test: Callable[[Any], object] = TYPES[type_name.upper()]

    def look_up(number: int) -> Any:
        found = object_numbered(number)
        return found if test(found) else None

    def everything() -> Any:
        return make_list(filter(test, reversed(catalogue().objects)))

    look_up.__doc__ = f"""The {noun} with this K-number, or NIL.

    > (eq {example} ({name} (idnm {example})))
    T
    """
    everything.__doc__ = f"""Every {noun} of the session, the newest first.

    > (and (member {example} *{name}-list*) t)
    T
    """
    command(name, topic="objects")(look_up)
    computed_variable(f"*{name}-list*", topic="objects")(everything)


_declare_lookup("chcm", "chain-complex", "chain complex", "(z-chcm)")
_declare_lookup("mrph", "morphism", "morphism", "(dffr (sphere 2))")
_declare_lookup("rdct", "reduction", "reduction", "(trivial-rdct (sphere 2))")
_declare_lookup("hmeq", "homotopy-equivalence", "equivalence", "(efhm (sphere 2))")
_declare_lookup("clgb", "coalgebra", "coalgebra", "(sphere 2)")
_declare_lookup("algb", "algebra", "algebra", "(k-z 1)")
_declare_lookup("hopf", "hopf-algebra", "Hopf algebra", "(k-z 1)")
_declare_lookup("smst", "simplicial-set", "simplicial set", "(sphere 2)")
_declare_lookup("smmr", "simplicial-mrph", "simplicial morphism", "(grin (k-z 1))")
_declare_lookup("kan", "kan", "Kan simplicial set", "(k-z 1)")
_declare_lookup("smgr", "simplicial-group", "simplicial group", "(k-z 1)")


@command("kd", topic="objects")
def describe(number: int) -> Values | None:
    """Print the object with this K-number and its origin.

    > (kd (idnm (sphere 2)))
    Object: [K1 Simplicial-Set]
       Origin: (SPHERE 2)
    """
    if (found := object_numbered(number)) is None:
        return None
    write(f"\nObject: {prin1_text(found)}\n   Origin: {princ_text(origin(found))}\n\n")
    return Values()


@command("kd2", topic="objects")
def describe_ancestry(number: int) -> list[int]:
    """Print an object and all that it was made from, with their origins. Returns the K-numbers.

    > (kd2 (idnm (suspension (sphere 2))))
    Object: [K6 Simplicial-Set]
       Origin: (SUSPENSION [K1 Simplicial-Set])
    Object: [K1 Simplicial-Set]
       Origin: (SPHERE 2)
    (6 1)
    """
    numbers: set[int] = set()
    waiting = [object_numbered(number)]
    while waiting:
        part = waiting.pop()
        if type(part) is Cons:
            waiting += split(part)[0]
        elif isinstance(part, NUMBERED) and catalogue().number(part) not in numbers:
            numbers.add(catalogue().number(part))
            waiting.append(origin(part))
    newest_first = sorted(numbers, reverse=True)
    for each in newest_first:
        describe(each)
    return newest_first


@command("all-objects", topic="objects")
def all_objects() -> Values:
    """Print every object with its origin.

    > (def point (z-chcm))
    > (all-objects)
    [K1 Chain-Complex] = (Z-CHCM)
    [K2 Cohomology-Class on K1 of degree 1] = (DFFR [K1 Chain-Complex])
    """
    for each in list(catalogue().objects):
        write(f"\n{prin1_text(each)} = {princ_text(origin(each))}")
    return done()


@command("kenzo-version", topic="objects")
def kenzo_version() -> Values:
    """Print the version of kenzopy, and that of the Kenzo which it follows.

    > (numberp (search "1.1.7" (with-output-to-string (*standard-output*) (kenzo-version))))
    T
    """
    write(f"\n*** Kenzo-Version 1.1.7 (kenzopy {kenzopy.__version__}) ***\n")
    return Values()


_WORDS = """
    abar Algebra-BAR  absm ABstract-SiMplex  algb ALGeBra  allp ALgebraic-LooP  aprd Algebra-PRoDuct
    bcc Bottom-Chain-Complex  bicn BICoNe  bndr BouNDaRy  bsgn BaSe-GeNerator  bspn BaSe-PoiNt
    cffc CoeFFiCient  chcm CHain-CoMplex  chml CoHoMoLogy  clgb CoaLGeBra  clss CLaSS
    cmbn CoMBiNation  cmpr CoMPaRison  cmps CoMPoSition  cprd CoPRoDuct  crpr CaRtesian-PRoduct
    crts CaRTeSian  degr DEGRee  dffr DiFFeRential  dgnl DiaGoNaL  dgnr DeGeNeRate
    dgop DeGeneracy-OPerator  dlop DeL-OPerator  dmns DiMeNSion  dstr DeSTRuctive
    echcm Effective-CHain-CoMplex  efhm EFfective-HoMology  flcc FiLtered-Chain-Complex
    flin FiLtration-INdex  gbar Geometric-BAR  gmsm GeoMetric-SiMplex  gnrt GeNeRaTor
    grin GRoup-INversion  grml GRoup-MuLtiplication  hmeq HoMotopy-EQuivalence  hmlg HoMoLoGy
    hrzn HoRiZoNtal  idnm IDentification-NuMber  idnt IDeNTity  intr INTeRnal  kfll Kan-FiLLing
    mrph MoRPHism  mtrx MaTRiX  opps OPPoSite  orgn ORiGiN  prdc PRoDuCt  prst PeRSisTent
    rdct ReDuCTion  sbtr SuBTRact  sintr Simplicial-INTeRnal  smgr SiMplicial-GRoup
    smmr SiMplicial-MoRphism  smst SiMplicial-SeT  sorc SOuRCe  spsq SPectral-SeQuence
    strt STRaTegy  tcc Top-Chain-Complex  tnpr TeNsor-PRoduct  tnsr TeNSoR  trgt TaRGeT
    vrtc VeRTiCal"""


@command("what-is", topic="objects")
def what_is(abbreviation: Name) -> str | None:
    """The words behind one of Kenzo's abbreviations, or NIL.

    > (what-is 'efhm)
    "EFfective-HoMology"
    """
    words = _WORDS.split()
    return dict(zip(words[::2], words[1::2])).get(abbreviation.lower())


for _name, _value in ("*homology-verbose*", T), ("*results-verbose*", None), ("*cmbn-control*", T):
    variable(
        _name,
        _value,
        f"""Accepted for Kenzo's scripts. It has no effect here.

    > (setf {_name} nil)
    """,
        topic="objects",
    )
for _name, _value in ("+empty-list+", None), ("+false+", None), ("+true+", T):
    _shown = "NIL" if _value is None else "T"
    constant(_name, _value, f"Another name for {_shown}.\n\n> {_name}\n{_shown}", topic="objects")


def _range(start: int, stop: int) -> Any:
    check_elements(stop - start)
    return make_list(range(start, stop))


@command("<a-b>", topic="integers")
def closed_range(a: int, b: int) -> Any:
    """The integers from A to B, with both.

    > (<a-b> 1 4)
    (1 2 3 4)
    """
    return _range(a, b + 1)


@command("<a-b<", topic="integers")
def range_without_end(a: int, b: int) -> Any:
    """The integers from A to B, without B.

    > (<a-b< 1 4)
    (1 2 3)
    """
    return _range(a, b)


@command(">a-b>", topic="integers")
def range_without_start(a: int, b: int) -> Any:
    """The integers from A to B, without A.

    > (>a-b> 1 4)
    (2 3 4)
    """
    return _range(a + 1, b + 1)


@command(">a-b<", topic="integers")
def open_range(a: int, b: int) -> Any:
    """The integers strictly between A and B.

    > (>a-b< 1 4)
    (2 3)
    """
    return _range(a + 1, b)


@command("2-exp", topic="integers")
def power_of_two(n: Natural) -> int:
    """2 to the power N.

    > (2-exp 5)
    32
    """
    check_bits(n)
    return 1 << n


@command("mask", topic="integers")
def mask(n: Natural) -> int:
    """2^N - 1: the degeneracy operator that takes a vertex to dimension N.

    > (mask 3)
    7
    """
    return power_of_two(n) - 1


@command("-1-expt-n", topic="integers")
def sign_of(n: int) -> int:
    """(-1) to the power N.

    > (-1-expt-n 3)
    -1
    """
    return sign(n)


@command("-1-expt-n+1", topic="integers", aliases=["-1-expt-n-1"])
def sign_of_next(n: int) -> int:
    """(-1) to the power N + 1.

    > (-1-expt-n+1 3)
    1
    """
    return sign(n + 1)


@command("binomial-n-p", topic="integers")
def binomial(n: Dimension, p: Natural) -> int:
    """The number of ways to choose P of N things.

    > (binomial-n-p 5 2)
    10
    """
    return comb(n, p)


@command("binomial-p-q", topic="integers")
def shuffle_count(p: Dimension, q: Dimension) -> int:
    """The number of ways to shuffle P things with Q things.

    > (binomial-p-q 3 2)
    10
    """
    return comb(p + q, p)
