"""Answers that depend on a choice, and the check that two cycles differ by no more than that."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from kenzopy.algebra.chains import Chain
from kenzopy.algebra.homologous import generate_alike, same_class_up_to_sign

from ..bridge import generators
from ..lisp.builtins.printing import write_to_string
from ..lisp.values.data import Form, Symbol, split
from .agreement import Agreement, Combination, agree, items_of
from .forms import HISTORY, assigned, lists_in, operators, symbols
from .printed_cells import chain_of

# Each group of commands leaves a wider choice to the cycles that come from it.
# A persistent class is more than its class in the whole complex, so only its sign is checked.
_OF_SIGNS = symbols(
    """prst-hmlg-gnrts total-prst-hmlg-gnrts bd-gnrts prst-hmlg-gnrts-quotient spsq-gnrts
    spsq-basis-dvs"""
)
_OF_CYCLES = symbols(
    """efhm echcm loop-space-efhm classifying-space-efhm direct-sum-efhm right-serre-efhm
    ls-left-hmeq cs-left-hmeq"""
)
_OF_GENERATORS = symbols("chcm-homology-gen homology-gnrts")
_UNCHECKED = symbols(
    """spsq-dffr spsq-dffr-mtrx chml-clss spsq-dffr-of-one-element smith homologie orgn kd kd2
    spectral-sequence-differential-matrix random srandom random-matrix gensym maphash union
    intersection set-difference set-exclusive-or"""
)
# These leave nothing open but the name of their one vertex.
OF_VERTICES = symbols("deltab deltab2 gdeltab")
_CHOOSERS = _OF_SIGNS | _OF_CYCLES | _OF_GENERATORS | _UNCHECKED | OF_VERTICES

Choices = frozenset[Symbol]  # the commands whose choices reach a value


class Chosen:
    """The choices on which each variable and function of a session depends."""

    def __init__(self) -> None:
        self._choices: dict[Symbol, Choices] = {}

    def follow(self, form: Form) -> Choices:
        """The choices that reach a form which is about to run."""
        called = operators(form)
        arguments = [part for each in lists_in(form) for part in split(each.cdr)[0]]
        used = {part for part in (form, *arguments) if type(part) is Symbol}
        inherited = (self._choices.get(name, ()) for name in called - set(HISTORY) | used)
        found = newest = frozenset(called & _CHOOSERS).union(*inherited)
        for name in HISTORY:
            self._choices[name], newest = newest, self._choices.get(name, frozenset())
        self._choices |= dict.fromkeys(assigned(form), found)
        return found


def _negated(printed: Combination) -> Combination:
    terms = (re.sub(r"^<(-?)", lambda k: "<" if k[1] else "<-", term) for term in printed.terms)
    return printed._replace(terms=tuple(terms))


def _up_to_sign(theirs: Combination, ours: generators.Combination) -> Chain | None:
    """Our chain or its negative, if that is what they have printed."""
    in_full = items_of(write_to_string(ours, length=None, level=None))
    signs = (k for k, text in ((1, theirs), (-1, _negated(theirs))) if agree([text], in_full))
    return next((k * Chain(ours.degree, ours.frozen()) for k in signs), None)


def _valid_cycles(
    theirs: Sequence[Combination], ours: Sequence[generators.Combination], choices: Choices
) -> list[Chain] | None:
    """Their cycles, if the choices could have given them in place of ours."""
    complex, degree = ours[0].complex, ours[0].degree
    if complex is None or any(each.degree != degree for each in theirs):
        return None
    if any(each.complex is not complex or each.degree != degree for each in ours):
        return None
    own = [Chain(degree, each.frozen()) for each in ours]
    if any(map(complex.d, own)):
        return None
    signed = [chain for chain in map(_up_to_sign, theirs, ours) if chain is not None]
    if len(theirs) == len(ours) == len(signed):
        return signed
    if choices & _OF_SIGNS or any(each.is_cut or each.has_gap for each in theirs):
        return None
    cells = [cell for chain in own for cell in chain]
    other = [chain_of(each.terms, complex, degree, cells) for each in theirs]
    if any(map(complex.d, other)):
        return None
    if choices & _OF_GENERATORS:
        return other if generate_alike(complex, own, other) else None
    are_alike = map(partial(same_class_up_to_sign, complex), own, other)
    return other if len(own) == len(other) and all(are_alike) else None


def _blocks(items: list[Any]) -> Iterator[tuple[bool, list[Any]]]:
    """The runs of combinations, and what lies between them."""
    for is_chains, block in groupby(items, lambda item: isinstance(item, Combination)):
        yield is_chains, list(block)


def agree_up_to_choice(
    theirs: list[Any],
    ours: list[Any],
    shown: Mapping[str, generators.Combination],
    choices: Choices,
) -> Agreement | None:
    """How the answers agree if their cycles may differ by the choices, or None.

    `shown` has the combination behind each of our printed ones. If the answers agree, these become
    the transcript's cycles, so that later forms go on from the same choice.
    """
    blocks = list(_blocks(theirs)), list(_blocks(ours))
    if not choices - _UNCHECKED - OF_VERTICES or len(blocks[0]) != len(blocks[1]):
        return None
    values = {item: value for text, value in shown.items() for item in items_of(text)}
    total = Agreement({"cycles that differ by a valid choice"}, {})
    adopted: list[tuple[generators.Combination, Chain]] = []
    for (are_theirs_chains, one), (are_ours_chains, other) in zip(*blocks):
        if agreement := agree(one, other):
            total.reasons.update(agreement.reasons)
            total.numbers.update(agreement.numbers)
            continue
        if not (are_theirs_chains and are_ours_chains and all(each in values for each in other)):
            return None
        own = [values[each] for each in other]
        groups = [(one, own)]
        if len(one) == len(own):  # a loop may print cycles of several degrees in a row
            runs = groupby(zip(one, own), lambda pair: (pair[1].degree, pair[1].complex))
            groups = [tuple(map(list, zip(*pairs))) for _, pairs in runs]  # type: ignore[misc]
        for printed, computed in groups:
            if (cycles := _valid_cycles(printed, computed, choices)) is None:
                return None
            adopted += zip(computed, cycles) if len(cycles) == len(computed) else ()
    for value, cycle in adopted:
        value.terms = generators.combination(cycle, value.complex).terms
    return total
