"""The generator matrix of an evaluation code: the values of functions at points."""

from collections.abc import Hashable
from functools import cache, reduce

import numpy as np
from sage.matrix.constructor import matrix

from .. import costs
from ..arrays.arithmetic import decode_matrix, with_inverses
from ..inputs.keys import key_over
from ..inputs.matrices import require_dense
from ..inputs.points import Function, GivenPoints, Terms
from ..runtime.meter import Meter
from ..types import Array, Matrix, Scalar
from .schur import power_of_scalar, schur_power


def values_of_degree(points: GivenPoints, degree: int) -> Matrix:
    """Return a basis of the values of the polynomials up to a degree, or of the forms of it."""
    rows = points.coordinates
    if not points.are_projective:
        ones = matrix(rows.base_ring(), 1, rows.ncols(), [1] * rows.ncols())
        rows = ones.stack(rows)
    return schur_power(rows, degree)


def values_of_functions(points: GivenPoints, functions: list[Function]) -> Matrix:
    """Return a row for each polynomial or rational function, with its values at the points."""
    coordinates = points.coordinates
    field, n = coordinates.base_ring(), coordinates.ncols()
    arith = with_inverses(field)
    key = key_over(field)
    require_dense("the generator matrix", field, len(functions), n)

    @cache
    def power(variable: int, exponent: int) -> Array:
        """Return the values of a power of a variable. Each distinct value is raised once."""
        values = coordinates.row(variable).list()
        distinct: dict[Hashable, Scalar] = {key([x]): x for x in values}
        raised = {k: power_of_scalar(x, exponent, n) for k, x in distinct.items()}
        return arith.encode([raised[key([x])] for x in values])

    def values_of(terms: Terms) -> Array:
        """Return the values of the polynomial that has these terms."""
        total = arith.zeros((n,))
        for exponents, coefficient in terms.items():
            powers = [power(v, e) for v, e in enumerate(exponents) if e]
            total = arith.add(total, reduce(arith.multiply, powers, arith.encode([coefficient])))
            entries = arith.steps(total) * (1 + len(powers))
            meter.spend(costs.evaluation.EVALUATING_TERM(entries=entries))
        return total

    rows = []
    with Meter("evaluating the polynomials") as meter:
        for function in functions:
            denominators = values_of(function.denominator)
            if len(poles := np.flatnonzero(~denominators.astype(bool))):
                point = coordinates.column(int(poles[0]))
                raise ValueError(f"the denominator of {function.given} vanishes at {point}")
            rows.append(arith.multiply(values_of(function.numerator), arith.inverses(denominators)))
    return decode_matrix(arith, np.array(rows))
