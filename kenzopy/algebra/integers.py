"""The complex Z, which is the unit of the tensor product and the target of cochains."""

from ..memory import construction
from .complexes import ChainComplex

UNIT = ":Z-GNRT"


@construction
def integers() -> ChainComplex:
    """Z in degree 0."""
    return ChainComplex(
        None, lambda n: [UNIT], degrees=range(1), base_point=UNIT, name="integers", trusted=True
    )
