import pytest

import kenzopy as kz


@pytest.fixture
def agrees():
    """Check a space's route by name, and its groups against the general route."""

    def groups(space, top):
        return [
            ask(n, modulus)
            for n in range(-1, top + 1)
            for ask in (space.homology, space.cohomology)
            for modulus in (0, 12)
        ]

    def check(space, top, name):
        assert name in kz.explain(space, homology=top).splitlines()[0]
        found = groups(space, top)
        before = kz.small_models(False)
        try:
            assert name not in kz.explain(space, homology=top)
            assert found == groups(space, top)
        finally:
            kz.small_models(before)

    return check
