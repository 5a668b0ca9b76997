"""Linear forms and the primes that they span, as polynomials and as matrices."""

import gc
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .. import costs
from ..elimination import eliminated
from ..inputs.fields import is_binary, is_number_field, unused_names
from ..inputs.keys import in_order
from ..inputs.matrices import frozen, require_memory
from ..runtime.signals import guard, is_small
from ..types import Field, Ideal, Matrix, Polynomial, Ring, Scalar, Vector

#: A prime, by its reduced Groebner basis: if it is linear, by forms in echelon form. 0 has none.
Prime = tuple[Polynomial, ...]
_KERNEL = "the basis of the dual space"


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause the search for garbage, which takes a third of the time to make a long list."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def linear_forms(ring: Ring, coefficients: Matrix) -> list[Polynomial]:
    """Return the linear form of each column."""
    variables = ring.gens()
    return [
        sum((c * variables[i] for i, c in column.dict().items()), ring.zero())
        for column in coefficients.columns()
    ]


def coefficients_of(ring: Ring, forms: Sequence[Polynomial]) -> Matrix:
    """Return the matrix whose columns are the coefficients of these linear forms."""
    columns = [[form.monomial_coefficient(x) for x in ring.gens()] for form in forms]
    return matrix(ring.base_ring(), len(columns), ring.ngens(), columns).transpose()


def echelon_form(rows: Matrix) -> Matrix:
    """
    Return the reduced echelon form of a matrix that has few rows.

    Over a number field the classical algorithm is named, since Sage's own choice can take many
    times as long.
    """
    if is_number_field(rows.base_ring()):
        return rows.echelon_form(algorithm="classical")
    is_wide = rows.ncols() > costs.fields.LONG_ROW
    return eliminated(rows) if is_wide else rows.echelon_form()


def row_basis(rows: Matrix) -> Matrix:
    """Return the non-zero rows of the echelon form."""
    echelon = echelon_form(rows)
    return echelon.matrix_from_rows(range(len(echelon.pivots())))


class Systematic(NamedTuple):
    """
    A row space in systematic form on the columns ``pivots``.

    Row ``i`` of ``rest`` has the entries on the ``others`` of the word that is 1 on ``pivots[i]``
    and 0 on the other pivots.
    """

    pivots: list[int]
    others: list[int]
    rest: Matrix

    @staticmethod
    def on_last_columns(rows: Matrix) -> "Systematic":
        """
        Return the systematic form on the last columns that span, whose kernel is in echelon form.
        """
        n = rows.ncols()
        echelon = eliminated(rows.matrix_from_columns(range(n - 1, -1, -1)))
        pivots = echelon.pivots()
        others = echelon.nonpivots()[::-1]
        rest = echelon.matrix_from_rows_and_columns(range(len(pivots)), others)
        return Systematic([n - 1 - j for j in pivots], [n - 1 - j for j in others], rest)

    def kernel(self) -> Matrix:
        """Return the basis of the orthogonal space that is systematic on the other columns."""
        field = self.rest.base_ring()
        shape = len(self.others), len(self.pivots) + len(self.others)
        require_memory(_KERNEL, field, *shape)
        kernel = matrix(field, *shape)
        one = field.one()
        for i, j in enumerate(self.others):
            kernel[i, j] = one
        for i, j in enumerate(self.pivots):
            kernel.set_column(j, (-self.rest.row(i)).list())
        return kernel

    def syndrome(self, word: Vector) -> Vector:
        """Return the product of the ``kernel`` with a word, without building that matrix."""
        field = word.base_ring()
        entries = word.list()
        inside = vector(field, [entries[j] for j in self.pivots])
        return vector(field, [entries[j] for j in self.others]) - inside * self.rest


def kernel_in_echelon_form(rows: Matrix) -> Matrix:
    """
    Return the echelon basis of the words that are orthogonal to these rows, if it fits in memory.

    Sage's own kernel is far slower and cannot be interrupted, except for many binary rows.
    """
    field = rows.base_ring()
    count, n = rows.dimensions()
    require_memory(_KERNEL, field, max(n - count, 0), n)
    if is_binary(field) and count > costs.fields.FEW_BINARY_ROWS * n:
        with guard(is_small(rows)):
            return rows.right_kernel_matrix().echelon_form()
    return Systematic.on_last_columns(rows).kernel()


def rows_of(ring: Ring, forms: Sequence[Polynomial]) -> Matrix:
    """Return a basis in echelon form of the span of some linear forms."""
    return row_basis(coefficients_of(ring, forms).transpose())


def zeros_of(ring: Ring, forms: Sequence[Polynomial]) -> Matrix:
    """Return a basis of the linear space on which these forms vanish."""
    return coefficients_of(ring, forms).transpose().right_kernel_matrix()


def scaled_point(point: Vector) -> Vector:
    """Return the immutable multiple of a non-zero vector whose last non-zero coordinate is 1."""
    return frozen(point / point[point.support()[-1]])


def prime_of_point(ring: Ring, point: Sequence[Scalar]) -> Ideal:
    """Return the ideal of a projective point whose last non-zero coordinate is 1."""
    last = ring.gen(max(i for i, c in enumerate(point) if c))
    forms = [x - c * last for x, c in zip(ring.gens(), point, strict=True) if x != last]
    return ring.ideal(forms or [0])


def error_point(rows: Matrix, error: Vector) -> Vector:
    """Return the point ``(-message, 1)`` of an error; the received word is the last row."""
    return vector(rows.base_ring(), [*rows[:-1].solve_left(error - rows[-1]), 1])


class _Form(NamedTuple):
    """A linear form with a key to sort it by, since Sage does not order polynomials totally."""

    polynomial: Polynomial
    key: list[tuple[int, Scalar]]


@without_collection()
def linear_primes(ring: Ring, spans: Iterable[Matrix]) -> tuple[list[Prime], list[int]]:
    """Return the prime that the rows of each matrix span, and their order by height and forms."""
    variables = ring.gens()
    k = ring.ngens()

    @cache  # over a small field, many primes have few forms between them
    def form(row: tuple[Scalar, ...]) -> _Form:
        """Return the linear form with these coefficients, and its key."""
        terms = [(i, c) for i, c in enumerate(row) if c]
        polynomial = sum((c * variables[i] for i, c in terms), ring.zero())
        return _Form(polynomial, [(-i, c) for i, c in reversed(terms)])

    primes = []
    keys = []
    for place, span in enumerate(spans):
        echelon = echelon_form(span)
        entries = echelon.list()
        forms = [form(tuple(entries[i * k : i * k + k])) for i in range(len(echelon.pivots()))]
        primes.append(tuple(f.polynomial for f in forms))
        keys.append((len(forms), [f.key for f in forms], place))
    return primes, [place for *_, place in in_order(keys, ring.base_ring())]


def _has_weights(f: Polynomial) -> bool:
    """Return whether the term order of a polynomial's ring may give the variables weights."""
    return bool(f.parent().term_order().name() != "degrevlex")


def degree_of(f: Polynomial) -> int:
    """Return the degree in which each variable counts 1, whatever weights the term order has."""
    return int(f.degree(std_grading=_has_weights(f)))


def is_linear(polynomials: Iterable[Polynomial]) -> bool:
    """Return whether each of the polynomials is a linear form or 0."""
    # Under a local term order, ``constant_coefficient`` does not see the constant of 1 + x.
    return all(degree_of(f) == 1 and is_homogeneous([f]) for f in polynomials if f)


def is_homogeneous(polynomials: Iterable[Polynomial]) -> bool:
    """
    Return whether each polynomial has all its terms in one degree, when each variable counts 1.
    """
    return all(
        len(set(map(sum, f.exponents()))) < 2 if _has_weights(f) else f.is_homogeneous()
        for f in polynomials
    )


def substituted(f: Polynomial, images: Sequence[Polynomial]) -> Polynomial:
    """
    Return ``f`` with these forms put for its variables. Horner's rule keeps one factor of each
    product short.
    """

    def horner(terms: list[tuple[tuple[int, ...], Scalar]], i: int) -> Polynomial:
        """Return the sum of these terms, without their variables before number ``i``."""
        while i < len(images) and not any(exponents[i] for exponents, _ in terms):
            i += 1
        if i == len(images):
            return sum(c for _, c in terms) * images[0].parent().one()
        by_power = defaultdict(list)
        for term in terms:
            by_power[term[0][i]].append(term)
        total = 0
        for power in range(max(by_power), -1, -1):
            total *= images[i]
            if power in by_power:
                total += horner(by_power[power], i + 1)
        return total

    if f and is_linear([f]):
        return sum(c * images[e.nonzero_positions()[0]] for e, c in f.dict().items())
    return horner([(tuple(exponents), c) for exponents, c in f.dict().items()], 0)


def systematic(columns: Matrix) -> tuple[Matrix, Matrix]:
    """
    Change coordinates so that the first forms that span become the variables.

    Return the coefficients of all forms in the new variables, and each new variable as a form in
    the old ones.
    """
    completed = columns.augment(columns.parent().matrix_space(ncols=columns.nrows()).one())
    echelon = echelon_form(completed)
    return echelon[:, : columns.ncols()], completed.matrix_from_columns(echelon.pivots())


def numbered_ring(field: Field, count: int) -> Ring:
    """Return the ring in x1, x2, ..., which is multivariate even for one variable."""
    return PolynomialRing(field, count, numbered_names(field, count))


def numbered_names(field: Field, count: int) -> list[str]:
    """Return the names x1, x2, ..., with a suffix on any that names a generator of the field."""
    return unused_names((f"x{i + 1}" for i in range(count)), field)
