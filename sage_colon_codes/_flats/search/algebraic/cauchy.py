"""Generalized Reed-Solomon codes, recognized by their systematic form: a Cauchy matrix [SS]."""

from collections.abc import Generator
from dataclasses import replace
from functools import reduce
from typing import NamedTuple, cast

import numpy as np
from sage.rings.rational_field import QQ

from ...._common.arrays.arithmetic import Arithmetic
from ...._common.types import Array
from ..information_sets import InformationSet
from .checks import Checks, are_distinct, lifted


class CauchyForm(NamedTuple):
    """The matrix ``entries[i, j] = 1 / (s_i y_j - t_i x_j)``."""

    arith: Arithmetic
    entries: Array
    s: Array
    t: Array
    x: Array
    y: Array

    def checks(self, info: InformationSet) -> Generator[float, None, Checks]:
        """Return all checks of the code, by the residue theorem. Yield their price first."""
        arith = self.arith
        x = self.x
        y = self.y
        count = len(self.x)
        order = np.argsort(np.concatenate([info.inside, info.outside]))
        a = np.append(self.s, x)[order]
        b = np.append(self.t, y)[order]
        checks = Checks(arith, None, a, b, arith.ones(info.n), count)
        yield checks.steps(1)
        # The multiplier of a point is 1 over the product of its differences from those outside.
        products = arith.ones(count)
        for j in range(count):
            differences = arith.cross(x, y[j, None], y, x[j, None])
            differences[j] = arith.ones(1)[0]
            products = arith.multiply(products, differences)
        inside = reduce(arith.multiply, self.entries.T)
        outside = arith.negate(arith.inverses(products))
        return replace(checks, v=np.concatenate([inside, outside])[order])


def cauchy_form(info: InformationSet) -> CauchyForm | None:
    """Return the rows as a Cauchy matrix in which all points are distinct, if they are one."""
    if CauchyForm not in info.tables:
        info.tables[CauchyForm] = _recognized(info)
    return cast(CauchyForm | None, info.tables[CauchyForm])


def _recognized(info: InformationSet) -> CauchyForm | None:
    """
    Return the Cauchy form of a systematic matrix, or ``None``. ``cauchy_form`` caches the result.
    """
    if min(info.rows.shape) < 2 or not info.rows.astype(bool).all():
        return None
    # The arrays of the rationals hold only multiples, and cannot be inverted.
    arith = Arithmetic(QQ) if info.arith.field is QQ else info.arith
    corner = info.rows[:3, :3]  # most matrices fail there, and their entries may be long
    form = _factored(arith, info, corner) and _factored(arith, info, info.rows)
    # A point of a row differs from each point of a column, since their entry is finite.
    if form and are_distinct(arith, form.s, form.t) and are_distinct(arith, form.x, form.y):
        return form
    return None


def _factored(arith: Arithmetic, info: InformationSet, rows: Array) -> CauchyForm | None:
    """
    Write the inverses ``B`` of the entries as ``s_i y_j - t_i x_j``, if ``B`` has rank 2.

    The point of row ``i`` is its first two entries. The first two rows then give those of the
    columns, by Cramer's rule.
    """
    entries = lifted(info.arith, rows, info.unit, arith, None)
    B = arith.inverses(entries.ravel()).reshape(rows.shape)
    determinant = arith.cross(B[0, :1], B[1, 1:2], B[0, 1:2], B[1, :1])
    if not determinant[0]:
        return None
    corner = arith.multiply(B[:2, :2], arith.inverses(determinant))
    x = arith.cross(corner[1, :1], B[0], corner[0, :1], B[1])
    y = arith.cross(corner[1, 1:], B[0], corner[0, 1:], B[1])
    if (arith.cross(B[:, :1], y, B[:, 1:2], x) != B).any():
        return None
    return CauchyForm(arith, entries, B[:, 0], B[:, 1], x, y)
