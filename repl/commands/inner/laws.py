"""Checking a reduction: the nine morphisms that must be zero."""

from typing import Any

from kenzopy.algebra.morphisms import Morphism

from ...bridge.callbacks import OneLeg, image
from ...bridge.declare import (
    LispError,
    Values,
    command,
    done,
    invoke,
    princ_text,
    variable,
    write,
    wrong_type,
)
from ...bridge.generators import Combination


def _declare_sample(name: str, end: str) -> Any:
    text = f"""The combination of the {end} complex on which `check-rdct` tries the laws.

    > (setf {name} (zero-cmbn 0))
    """
    return variable(name, None, text)


def _declare_law(name: str, law: str) -> Any:
    text = f"""The morphism that is zero if {law}. `pre-check-rdct` sets it.

    > (pre-check-rdct (trivial-rdct (sphere 2)))
    ---done---
    > (cmbn-zero-p (? {name} 2 's2))
    T
    """
    return variable(name, None, text)


TOP_SAMPLE, BOTTOM_SAMPLE = _declare_sample("*tc*", "top"), _declare_sample("*bc*", "bottom")
_LAWS = [
    (_declare_law(name, law), law, sample)
    for name, law, sample in [
        ("*tdd*", "d d = 0 on the top", TOP_SAMPLE),
        ("*bdd*", "d d = 0 on the bottom", BOTTOM_SAMPLE),
        ("*df-fd*", "d f = f d", TOP_SAMPLE),
        ("*dg-gd*", "d g = g d", BOTTOM_SAMPLE),
        ("*id-fg*", "f g = 1", BOTTOM_SAMPLE),
        ("*id-gf-dh-hd*", "d h + h d = 1 - g f", TOP_SAMPLE),
        ("*hh*", "h h = 0", TOP_SAMPLE),
        ("*fh*", "f h = 0", TOP_SAMPLE),
        ("*hg*", "h g = 0", BOTTOM_SAMPLE),
    ]
]


@command("pre-check-rdct")
def prepare_check(reduction: OneLeg) -> Values:
    """Set the nine morphisms, such as *HH*, that are zero if REDUCTION obeys the laws.

    > (pre-check-rdct (ez (sphere 1) (sphere 1)))
    ---done---
    > (cmbn-zero-p (? *hh* 1 (crpr 0 's1 0 's1)))
    T
    """
    laws = reduction.laws()
    for name, law, _ in _LAWS:
        name.value = laws[law]
    return done()


@command("check-rdct-no-wait", aliases=["check-rdct"])
def check_reduction() -> Values:
    """Print the nine morphisms of `pre-check-rdct` on *TC* and *BC*. Each result should be zero.

    > (pre-check-rdct (trivial-rdct (sphere 2)))
    ---done---
    > (setf *tc* (cmbn 2 1 's2) *bc* *tc*)
    > (count #\\< (with-output-to-string (*standard-output*) (check-rdct-no-wait)))
    2
    """
    for name in TOP_SAMPLE, BOTTOM_SAMPLE, *(law for law, _, _ in _LAWS):
        invoke("symbol-value", name)  # refuses one that is unbound
    for sample in TOP_SAMPLE, BOTTOM_SAMPLE:
        if type(sample.value) is not Combination:
            raise wrong_type(sample.value, f"a combination: set {sample} first")
    if not all(isinstance(name.value, Morphism) for name, _, _ in _LAWS):
        raise LispError("there is no reduction to check: call PRE-CHECK-RDCT first")
    for sample in TOP_SAMPLE, BOTTOM_SAMPLE:
        write(f"\n{sample} => {princ_text(sample.value)}")
    for name, _, sample in _LAWS:
        result = image(name.value, sample.value.degree, sample.value.frozen())
        write(f"\nChecking {name} = 0\nResult: {princ_text(result)}")
    return done()
