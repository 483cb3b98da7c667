"""Objects: their K-numbers and origins."""

from collections.abc import Callable
from typing import Annotated, Any

from ...bridge.catalogue import catalogue, is_numbered
from ...bridge.declare import (
    TYPES,
    Cons,
    Values,
    command,
    computed_variable,
    done,
    make_list,
    prin1_text,
    princ_text,
    split,
    such_that,
    write,
)
from ...bridge.origins import shown_origin

Numbered = Annotated[Any, such_that("an object with a K-number", is_numbered)]


@command("cat-init")
def cat_init() -> Values:
    """Forget all objects, which frees those that no variable holds, and restart the K-numbers.

    > (cat-init)
    ---done---
    > (sphere 2)
    [K1 Simplicial-Set]
    """
    catalogue().free()
    return done()


@command("idnm")
def number(object: Numbered) -> int:
    """The K-number of OBJECT.

    > (idnm (sphere 2))
    1
    """
    return catalogue().number(object)


@command("orgn")
def origin(object: Numbered) -> Any:
    """The origin of OBJECT: the list that says how it was made.

    > (orgn (moore 2 3))
    (MOORE 2 3)
    """
    return shown_origin(object)


@command("k")
def object_numbered(number: int) -> Any:
    """The object with this K-number, or NIL.

    > (eq (sphere 2) (k 1))
    T
    """
    objects = catalogue().objects
    return objects[number - 1] if 0 < number <= len(objects) else None


def _declare_lookup(name: str, list_name: str, type_name: str, noun: str, example: str) -> None:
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

    > (and (member {example} {list_name}) t)
    T
    """
    command(name)(look_up)
    # A module pushes its objects onto the list, where they are already.
    computed_variable(list_name, store=lambda objects: None)(everything)


_declare_lookup("chcm", "*chcm-list*", "chain-complex", "chain complex", "(z-chcm)")
_declare_lookup("mrph", "*mrph-list*", "morphism", "morphism", "(dffr (sphere 2))")
_declare_lookup("rdct", "*rdct-list*", "reduction", "reduction", "(trivial-rdct (sphere 2))")
_declare_lookup("hmeq", "*hmeq-list*", "homotopy-equivalence", "equivalence", "(efhm (sphere 2))")
_declare_lookup("clgb", "*clgb-list*", "coalgebra", "coalgebra", "(sphere 2)")
_declare_lookup("algb", "*algb-list*", "algebra", "algebra", "(k-z 1)")
_declare_lookup("hopf", "*hopf-list*", "hopf-algebra", "Hopf algebra", "(k-z 1)")
_declare_lookup("smst", "*smst-list*", "simplicial-set", "simplicial set", "(sphere 2)")
_declare_lookup("smmr", "*smmr-list*", "simplicial-mrph", "simplicial morphism", "(grin (k-z 1))")
_declare_lookup("kan", "*kan-list*", "kan", "Kan simplicial set", "(k-z 1)")
_declare_lookup("smgr", "*smgr-list*", "simplicial-group", "simplicial group", "(k-z 1)")


@command("kd")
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


@command("kd2")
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
        elif is_numbered(part) and catalogue().number(part) not in numbers:
            numbers.add(catalogue().number(part))
            waiting.append(origin(part))
    newest_first = sorted(numbers, reverse=True)
    for each in newest_first:
        describe(each)
    return newest_first


@command("all-objects")
def all_objects() -> Values:
    """Print every object with its origin.

    > (def point (z-chcm))
    > (all-objects)
    [K1 Chain-Complex] = (Z-CHCM)
    [K2 Cohomology-Class on K1 of degree 1] = (DFFR [K1 Chain-Complex])
    """
    for each in [each for each in catalogue().objects if each is not None]:
        write(f"\n{prin1_text(each)} = {princ_text(origin(each))}")
    return done()
