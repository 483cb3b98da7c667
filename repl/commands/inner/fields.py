"""Parts of vector fields: the functions behind Kenzo 9's reductions."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism, trusted_map
from kenzopy.morse.fields import VectorField
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.callbacks import ToChain, combination_function, generator_function
from ...bridge.declare import command, invoke, lisp_function
from ...bridge.families import declare_reader
from ...bridge.vectors import ScriptRoles


def _renaming(group: SimplicialGroup, to_words: bool) -> Morphism:
    space, words = invoke("classifying-space", group), invoke("bar", group)
    if to_words:
        return trusted_map(space, words, 0, space.critical_to_word)
    return trusted_map(words, space, 0, space.word_to_critical)


def _declare_renaming(name: str, to_words: bool, is_on_generators: bool) -> None:
    word, cell = "(abar 3 '(1 2))", "(gbar 3 0 '(1 2) 1 '() 0 '())"
    given = cell if to_words else word
    shown = "<<Abar[3 (1 2)]>>" if to_words else "<<GBar<- (1 2)><0 NIL><- NIL>>>"
    wrap = generator_function if is_on_generators else combination_function
    text = f"""The function that renames {"critical cells" if to_words else "bar words"} of \
`g-cs-rdct` as {"bar words" if to_words else "critical cells"}.

    It takes {"a degree and a generator" if is_on_generators else "a combination"}.

    > (def x {given})
    > (cmbn-list (funcall ({name} (k-z 1)) {"3 x" if is_on_generators else "(cmbn 3 1 x)"}))
    ((1 . {shown}))
    """
    declare_reader(name, SimplicialGroup, lambda group: wrap(_renaming(group, to_words)), text)


_declare_renaming("g-cs-isof", True, False)
_declare_renaming("g-cs-isog", False, False)
_declare_renaming("g-cs-isof-gnrt", True, True)
_declare_renaming("g-cs-isog-gnrt", False, True)


@command("chcm-vf-reduction-f-impl")
def projection(complex: ChainComplex, field: ScriptRoles, isof: ToChain) -> Any:
    """The map f of `chcm-vf-reduction`, as a function on combinations.

    > (cmbn-list (funcall (chcm-vf-reduction-f-impl (delta 2) #'delta-vf #'identity) (cmbn 0 1 4)))
    ((1 . 1))
    """
    critical = combination_function(VectorField(complex, field).reduction().f)
    return lisp_function(lambda combination: isof(critical(combination)), "intr")


@command("chcm-vf-reduction-g-impl")
def inclusion(complex: ChainComplex, field: ScriptRoles, isog: ToChain) -> Any:
    """The map g of `chcm-vf-reduction`, as a function on combinations.

    > (cmbn-list (funcall (chcm-vf-reduction-g-impl (delta 2) #'delta-vf #'identity) (cmbn 0 1 1)))
    ((1 . 1))
    """
    lift = combination_function(VectorField(complex, field).reduction().g)
    return lisp_function(lambda combination: lift(isog(combination)), "intr")


@command("chcm-vf-reduction-dp-impl")
def small_differential(
    complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isof: ToChain, isog: ToChain
) -> Any:
    """The differential of the bottom of `chcm-vf-reduction`, as a function on combinations.

    > (def s (moore 2 1))
    > (def d (chcm-vf-reduction-dp-impl (crts-prdc s s) #'ez-vf (tnsr-prdc s s)
                                        #'ez-isof #'ez-isog))
    > (cmbn-list (funcall d (cmbn 3 1 (tnpr 1 'm1 2 'n2))))
    ((-2 . <TnPr M1 M1>))
    """
    reduction = invoke("chcm-vf-reduction", complex, field, small, isof, isog)
    return combination_function(reduction.bottom.d)
