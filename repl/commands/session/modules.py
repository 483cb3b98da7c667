"""Modules: what a script needs to add constructions and classes of its own to Kenzo's."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence
from kenzopy.errors import HypothesisError

from ...bridge.catalogue import catalogue
from ...bridge.declare import Cons, Natural, command, computed_variable


@command("search-efhm")
def search_effective_homology(complex: ChainComplex, origin: Any) -> Equivalence | None:
    """The effective homology that follows from ORIGIN, the first element of the origin of COMPLEX.

    A method of this function gives a construction of your own its effective homology. It is called
    when that is first needed, and returns an equivalence, a reduction, or NIL if it knows none.

    > (defun dot (name)
        (build-chcm :strt :cmbn :intr-dffr #'zero-intr-dffr :orgn (list 'dot name)))
    > (defmethod search-efhm (complex (origin (eql 'dot)))
        (let ((name (second (orgn complex))))
          (flet ((to (x) (lambda (n y) (cmbn n 1 x))))
            (build-rdct
              :f (build-mrph :sorc complex :trgt (z-chcm) :degr 0 :strt :gnrt :intr (to :z-gnrt))
              :g (build-mrph :sorc (z-chcm) :trgt complex :degr 0 :strt :gnrt :intr (to name))
              :h (zero-mrph complex complex 1)))))
    #<METHOD SEARCH-EFHM (T (EQL DOT))>
    > (homology-group (dot 'p) 0)
    Z
    """
    source = catalogue().origin_of(complex)
    if type(source) is not Cons or source.car is not origin:
        return None
    try:
        found = complex.constructed_homology
    except HypothesisError:
        return None
    return None if found.is_trivial else found


def _reserve_numbers(last: Natural) -> None:
    catalogue().reserve(last)


@computed_variable("*idnm-counter*", store=_reserve_numbers, gives_way=True)
def last_number() -> int:
    """The last K-number that was given. A class of a script takes the next one with `incf`.

    > (list (incf *idnm-counter*) (idnm (z-chcm)))
    (1 2)
    """
    return len(catalogue().objects)
