"""Python, the Lisp and the flags offer the same things, under the same names and defaults."""

import argparse
import inspect

import pytest

import kenzopy as kz
from kenzopy_repl.cli import barcode, distance, minutiae
from kenzopy_repl.lisp.names.declarations import OPERATORS
from kenzopy_repl.lisp.values.data import MISSING

# The command for each function that the Lisp calls otherwise, mostly by Kenzo's name.
COMMANDS = {
    "alternating_group": "alternatinggroup",
    "attach_cell": "disk-pasting",
    "attach_generator": "chcm-disk-pasting",
    "bar_construction": "bar",
    "bar_resolution": "bar-rsltn",
    "basic_perturbation": "basic-perturbation-lemma",
    "cancel_degree": "kill-epi",
    "cartesian_product": "crts-prdc",
    "central_extension": "gr-cntr-extn",
    "cobar_construction": "cobar",
    "cyclic_group": "cyclicgroup",
    "direct_product": "gr-crts-prdc",
    "easy_perturbation": "easy-perturbation-lemma",
    "eilenberg_maclane_space": "k-pi-n",
    "eilenberg_moore_complex": "eilenberg-moore-bicomplex",
    "face_poset": "facets-to-finite-space",
    "finite_moore_space": "finite-model-moore",
    "finite_simplicial_set": "build-finite-ss",
    "finite_space": "build-finite-space",
    "finite_sphere": "finite-model-sphere",
    "finite_wedge": "wedge-at-x1",
    "free_resolution": "resolution",
    "fundamental_class": "chml-clss",
    "generated_subset": "gmsms-subsmst",
    "hopf_twisting": "hopf-fibration",
    "moore_space": "moore",
    "permutation_group": "permutationgroup",
    "projective_space": "r-proj-space",
    "resolution_equivalence": "resolution",
    "serre_spectral_sequence": "serre-spectral-sequence-fibration",
    "simplicial_group": "build-smgr",
    "smith_normal_form": "smith",
    "standard_simplex": "delta",
    "symmetric_group": "symmetricgroup",
    "tensor_product": "tnsr-prdc",
    "total_space": "fibration-total",
    "universal_twisting": "smgr-fibration",
    "whitehead_spectral_sequence": "serre-whitehead-spectral-sequence",
    "whitehead_twisting": "z-whitehead",
}
# The Lisp has variables for the first three. The others belong to the process.
NO_COMMAND = {"base_dimension", "limits", "small_models", "map_files", "show_progress"}
# Options that only one side has.
ONLY_PYTHON = {
    "clique_complex": {"weight"},  # of a networkx graph
    "cone": {"shift"},  # cone2
    "image": {"scheduler"},  # a script does not reach the network
    "morse_reduction": {"degrees"},
    "plot": {"ax", "path"},
    "random_finite_space": {"seed"},
    "vector_field": {"degrees"},
}
ONLY_LISP = {"morse_reduction": {"degree"}, "vector_field": {"degree", "pairs", "function"}}

FUNCTIONS = [name for name in kz.__all__ if name.islower()]
METHODS = {
    "barcode": kz.ChainComplex.barcode,
    "homology-group": kz.ChainComplex.homology,
    "cohomology-group": kz.ChainComplex.cohomology,
    "bar-cycle": kz.Bar.cycle,
    "save-barcode": kz.Barcode.save,
    "betti-curve": kz.Barcode.betti_curve,
    "euler-curve": kz.Barcode.euler_curve,
    "hilbert-function": kz.Bifiltration.hilbert_function,
    "rank-invariant": kz.Bifiltration.rank_invariant,
    "signed-measure": kz.Bifiltration.signed_measure,
    "export-bifiltration": kz.Bifiltration.export,
}
TWINS = METHODS | {
    name.replace("_", "-"): getattr(kz, name)
    for name in FUNCTIONS
    if name not in COMMANDS.keys() | NO_COMMAND
}


def options_of(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.default is not each.empty}


def test_each_function_has_a_command():
    assert COMMANDS.keys() | NO_COMMAND <= set(FUNCTIONS)
    assert [name for name in (*COMMANDS.values(), *TWINS) if name.upper() not in OPERATORS] == []


@pytest.mark.parametrize("name", TWINS)
def test_options_and_defaults_agree(name):
    signature, function = OPERATORS[name.upper()].signature, TWINS[name]
    keywords = {each.python_name for each in signature.keywords.values()}
    lisp = {x.python_name: x.default for x in (*signature.positional, *signature.keywords.values())}
    python = options_of(function)
    absent = {key for key in python if key not in lisp}
    assert absent == ONLY_PYTHON.get(function.__name__, set())
    assert keywords - python.keys() == ONLY_LISP.get(function.__name__, set())
    for key in python.keys() & lisp.keys():
        if lisp[key] not in (MISSING, None):  # these leave the choice to the library
            assert str(lisp[key]).upper().removesuffix("INITY") == str(python[key]).upper(), key


@pytest.mark.parametrize(
    ("subcommand", "functions", "left_out"),
    [
        (barcode, [kz.image, kz.ChainComplex.barcode], set()),
        (distance, [kz.image, kz.distance_matrix], {"scheduler"}),
        (minutiae, [kz.minutiae], set()),
    ],
)
def test_each_option_has_a_flag(subcommand, functions, left_out):
    parser = argparse.ArgumentParser()
    subcommand.declare(parser)
    flags = {f"--{key.replace('_', '-')}" for each in functions for key in options_of(each)}
    usage = parser.format_help().split()
    assert {flag[2:] for flag in flags if flag not in usage} == left_out
