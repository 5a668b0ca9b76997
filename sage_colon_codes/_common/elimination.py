"""Sage's elimination, by the algorithm that suits the matrix, and open to Ctrl-C if it is long."""

from sage.rings.rational_field import QQ

from . import costs
from .runtime.signals import guard, is_small
from .runtime.threads import require_arithmetic
from .types import Matrix


def eliminated(rows: Matrix) -> Matrix:
    """Return the reduced echelon form of a matrix that may be large, with its zero rows."""
    require_arithmetic(rows.base_ring())
    height, width = rows.dimensions()
    # On a wide rational matrix, the choice of Sage 10 takes time quadratic in the width.
    is_wide = rows.base_ring() is QQ and width > costs.fields.WIDE_MATRIX * height > 0
    with guard(is_small(rows)):
        return rows.echelon_form(algorithm="flint") if is_wide else rows.echelon_form()
