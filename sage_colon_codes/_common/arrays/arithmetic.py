"""
Exact field arithmetic on NumPy arrays: the only part of the search that knows the field.
Everywhere a ``field`` is Sage's, and an ``arith`` is one of the classes here.

Arrays stand for projective objects, so ``encode`` may scale all its entries by one
factor, and ``decode`` takes the denominators that undo it. Zero is the one false entry.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import suppress
from functools import lru_cache
from math import gcd, lcm
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import mpz
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from .. import costs
from ..runtime.meter import check_executor
from ..runtime.signals import guarded
from ..types import Array, Field, Matrix, Scalar, Vector
from ..versions import from_residues, object_array, residues

#: These types hold every integer below the bound exactly.
FLOAT32_BOUND = 2**24
FLOAT64_BOUND = 2**53
INT64_BOUND = 2**63
#: Below ``_PRIME_BOUND`` a product of two residues fits in a machine word, and below
#: ``_WIDE_PRIME_BOUND`` a sum of two does.
_HALF_BITS = 31
_PRIME_BOUND = 2**_HALF_BITS
_WIDE_PRIME_BOUND = 2 ** (2 * _HALF_BITS)
#: The most elements of an extension field whose labels fit in ``uint16``.
_MOST_LABELS = 2**16
#: NumPy's own ``gcd`` of Python's integers would drop an interrupt, and go on.
_GCD_OF_OBJECTS = np.frompyfunc(gcd, 2, 1)


def digits(numbers: Array, base: int, count: int) -> Array:
    """Return the first digits of each number along a new last axis, the lowest first."""
    return np.asarray(numbers[..., None] // base ** np.arange(count) % base)


def from_digits(entries: Array, base: int) -> Array:
    """Return the numbers whose digits in this base lie along the last axis, the lowest first."""
    return np.asarray(entries @ base ** np.arange(entries.shape[-1]))


def any_along(array: Array, axis: int) -> Array:
    """Flag the lines along this axis that have an entry other than 0."""
    return np.asarray(array.astype(bool).any(axis=axis))


def _leading(rows: Array) -> Array:
    """Return the first non-zero entry of each row, or 0."""
    return rows[np.arange(len(rows)), rows.astype(bool).argmax(axis=1)]


def _samples(array: Array) -> list[Any]:
    """Return a few entries by which to judge the size of all."""
    return [array.flat[i] for i in (0, array.size // 2, -1)]


class Arithmetic:
    """Any exact field, on arrays of Sage's own elements. Operations broadcast as NumPy's do."""

    dtype: Any = object
    bits = 0  # if not 0, the entries are the integers 0 .. order - 1, of this many bits
    degree = 1  # such an entry has this many digits in base p, its coefficients
    _is_small = True  # for ``guarded``: a block is, however large the code

    def __init__(self, field: Field) -> None:
        self.field = field
        self.order = int(field.order()) if field.is_finite() else None
        self.characteristic = int(field.characteristic())
        self.prices = costs.fields.LARGE_FINITE if self.order else costs.fields.INFINITE
        self._element: Callable[[Any], Any] = lambda entry: entry
        self._on_sage_elements = type(self) is Arithmetic

    def __getstate__(self) -> dict[str, Any]:
        """Return the state that a worker needs. Arithmetic on integers needs no Sage object."""
        kept_here = {"_element", "_label"} | (set() if self._on_sage_elements else {"field"})
        return {name: value for name, value in vars(self).items() if name not in kept_here}

    def safe(self, executor: Executor | None) -> Executor | None:
        """
        Return the executor if this arithmetic can run on it.

        Sage's elements may call PARI, which crashes outside a main thread, and only a
        process pool is known to run its work in one.
        """
        in_main_threads = isinstance(check_executor(executor), ProcessPoolExecutor)
        return executor if in_main_threads or not self._on_sage_elements else None

    @property
    def cost(self) -> float:
        """The estimated steps for one entry of the row operation ``cross`` in this field."""
        return self.prices.cross

    def steps(self, array: Array) -> float:
        """Return the steps of one ``cross`` on these entries. In an infinite field they grow."""
        if self.order or not array.size:
            return array.size * self.cost
        length = max(len(repr(x)) for x in _samples(array))
        return array.size * self.cost * costs.fields.growth_with_text(length)

    def zeros(self, shape: tuple[int, ...]) -> Array:
        """Return an array of the field's 0."""
        if self._on_sage_elements:
            return np.full(shape, self.encode([self.field.zero()]))
        return np.zeros(shape, self.dtype)

    def ones(self, count: int) -> Array:
        """Return a row of the field's 1."""
        return self.encode([self.field.one()]).repeat(count)

    def elements(self) -> Array:
        """Return all elements of a finite field."""
        if self.bits:
            return np.arange(self.order or 0).astype(self.dtype)
        return self.encode(list(self.field))

    def encode(self, elements: Sequence[Scalar]) -> Array:
        """Return the elements as one row, perhaps all times one factor."""
        return object_array(elements)

    def decode(self, rows: Array, denominators: Array) -> list[list[Scalar]]:
        """Return the rows, each divided by its denominator, as lists of field elements."""
        rows = self.multiply(rows, self.inverses(denominators)[:, None])
        return [list(map(self._element, row)) for row in rows.tolist()]

    @guarded
    def inverses(self, entries: Array) -> Array:
        """
        Return the inverses of a row of non-zero entries. The integers that stand for QQ have none.
        """
        return self.encode([~x for x in entries])

    @guarded
    def add(self, a: Array, b: Array) -> Array:
        """Return the sums of the entries of two arrays."""
        return a + b

    def negate(self, a: Array) -> Array:
        """Return the negatives of the entries of an array."""
        return -a

    @guarded
    def multiply(self, a: Array, b: Array) -> Array:
        """Return the products of the entries of two arrays."""
        return a * b

    def cross(self, a: Array, x: Array, b: Array, y: Array) -> Array:
        """Return ``a x - b y``: one row operation without a division."""
        return self.add(self.multiply(a, x), self.multiply(self.negate(b), y))

    def shrink(self, batch: Array, pivots: Array | None) -> Array:
        """
        Return a batch of matrices with smaller entries: divided by the last pivots, as Bareiss
        does.
        """
        return batch if self.order or pivots is None else batch * self.inverses(pivots)

    def monic(self, rows: Array) -> Array:
        """Scale the rows of a matrix so that proportional ones become equal."""
        if self.order == 2 or not rows.size:
            return rows
        leading = _leading(rows)
        divisors = np.where(leading.astype(bool), leading, self.ones(1))
        return self.multiply(rows, self.inverses(divisors)[:, None])

    def sums(self, rows: Array) -> Array:
        """Return the sum of each row of a matrix. Each pass adds one half to the other."""
        while (width := rows.shape[1]) > 1:
            halved = self.add(rows[:, : width // 2], rows[:, width - width // 2 :])
            if width % 2:
                halved[:, 0] = self.add(halved[:, 0], rows[:, width // 2])
            rows = halved
        return rows[:, 0] if width else self.zeros((len(rows),))

    def combination(self, factors: Array, rows: Array) -> Array:
        """Return the sum of the rows of a matrix, each times its factor."""
        used = factors.astype(bool).nonzero()[0]
        return self.sums(self.multiply(factors[used, None], rows[used]).T)

    def subtract_multiples(self, rows: Array, factors: Array, row: Array) -> None:
        """Subtract from each of the ``rows``, in place, its factor times one more ``row``."""
        used = factors.astype(bool).nonzero()[0]
        rows[used] = self.add(rows[used], self.multiply(self.negate(factors[used, None]), row))

    def product(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices, either of which may be empty."""
        result = self.zeros((len(a), b.shape[1]))
        for column, row in zip(a.T, b, strict=True):
            used = column.astype(bool).nonzero()[0]
            result[used] = self.add(result[used], self.multiply(column[used, None], row))
        return result


class _Rationals(Arithmetic):
    """The rationals after clearing denominators: in machine words while they are sure to fit."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.prices = costs.fields.RATIONAL

    def encode(self, elements: Sequence[Scalar]) -> Array:
        """Return the elements as integers, times their least common denominator."""
        scale = Integer(lcm(*{x.denominator() for x in elements}))
        return super().encode([int(x * scale) for x in elements])

    def decode(self, rows: Array, denominators: Array) -> list[list[Scalar]]:
        """Return rows of integers, each divided by its denominator, as lists of rationals."""
        pairs = zip(rows.tolist(), map(Integer, denominators), strict=True)
        return [[Integer(x) / denominator for x in row] for row, denominator in pairs]

    def steps(self, array: Array) -> float:
        """Return the steps of one ``cross`` on these integers, which grow with their length."""
        if array.dtype != object or not array.size:
            return array.size * self.cost * costs.fields.IN_MACHINE_WORDS
        bits = max(int(x).bit_length() for x in _samples(array))
        return array.size * self.cost * costs.fields.growth_with_bits(bits)

    @staticmethod
    def _wide_enough(count: int, *pairs: tuple[Array, Array]) -> list[Array]:
        """Return the arrays in a type that holds the sum of ``count`` products of each pair."""
        arrays = [array for pair in pairs for array in pair]
        with suppress(OverflowError):
            words = [array.astype(np.int64, copy=False) for array in arrays]
            largest = [max(int(w.max(initial=0)), -int(w.min(initial=0))) for w in words]
            if count * sum(map(mul, largest[::2], largest[1::2])) < INT64_BOUND:
                return words
        return [array.astype(object, copy=False) for array in arrays]

    def cross(self, a: Array, x: Array, b: Array, y: Array) -> Array:
        """Return ``a x - b y``, in machine words if the result is sure to fit."""
        a, x, b, y = self._wide_enough(1, (a, x), (b, y))
        return a * x - b * y

    def shrink(self, batch: Array, pivots: Array | None) -> Array:
        """Divide each row by the common factor of its entries."""
        common = _GCD_OF_OBJECTS if batch.dtype == object else np.gcd
        return batch // np.maximum(common.reduce(batch, axis=1, keepdims=True, initial=0), 1)

    def monic(self, rows: Array) -> Array:
        """Make each row coprime with a positive first entry, in the narrowest type."""
        if not rows.size:
            return rows
        rows = self.shrink(rows, None) * np.sign(_leading(rows))[:, None]
        return rows.astype(np.min_scalar_type(-int(abs(rows).max()) - 1))

    def product(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices of integers."""
        a, b = self._wide_enough(len(b), (a, b))
        return (a @ b).astype(object)


class _Prime(Arithmetic):
    """``GF(p)`` for ``p < 2^31``, in the narrowest integers that hold ``p^2 + p``."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.p = p = self.characteristic
        self.bits = (p - 1).bit_length()
        self.dtype = np.min_scalar_type(-min(p * p + p, INT64_BOUND))
        self.prices = costs.fields.of_prime(p, self.dtype.itemsize)
        self._element = lru_cache(None)(field) if p < costs.fields.KEPT_ELEMENTS else field

    def _reduce(self, a: Array) -> Array:
        """Return the residues from 0 to ``p - 1``."""
        if self.p == 2:
            return a & 1
        if a.size < costs.fields.WORTH_DIVIDING:
            return a % self.p
        return a - a // self.p * self.p

    def encode(self, elements: Sequence[Scalar]) -> Array:
        """Return elements of the field as a row of residues."""
        return np.fromiter(map(int, elements), dtype=self.dtype, count=len(elements))

    def inverses(self, entries: Array) -> Array:
        """
        Return the inverses of residues. One inversion serves two entries, by ``1/a = b / (a b)``.
        """
        if len(entries) < costs.fields.WORTH_PAIRING:
            return np.array([pow(x, -1, self.p) for x in entries.tolist()], self.dtype)
        half = (len(entries) + 1) // 2  # of an odd number, the middle one is in both halves
        a = entries[:half]
        b = entries[-half:]
        both = self.inverses(self.multiply(a, b))
        first_half = self.multiply(both, b)[: len(entries) - half]
        return np.concatenate([first_half, self.multiply(both, a)])

    def add(self, a: Array, b: Array) -> Array:
        """Return the sums modulo ``p``."""
        return self._reduce(a + b)

    def negate(self, a: Array) -> Array:
        """Return the negatives modulo ``p``."""
        return self._reduce(-a)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the products modulo ``p``."""
        return self._reduce(a * b)

    def cross(self, a: Array, x: Array, b: Array, y: Array) -> Array:
        """Return ``a x - b y`` modulo ``p``, with one reduction."""
        return self._reduce(a * x - b * y)

    def sums(self, rows: Array) -> Array:
        """
        Return the sum of each row modulo ``p``, with one reduction if a machine word holds it.
        """
        if self.p * max(rows.shape[1], 1) >= INT64_BOUND:
            return super().sums(rows)
        return self._reduce(rows.sum(axis=1, dtype=np.int64)).astype(self.dtype)

    def product(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices: by BLAS, if floats hold every partial sum exactly."""
        largest = max(len(b), 1) * self.p**2  # an empty sum too is reduced modulo p
        if largest >= FLOAT64_BOUND:
            return super().product(a, b)
        real, whole = (np.float32, np.int32) if largest < FLOAT32_BOUND else (float, np.int64)
        sums = (a.astype(real) @ b.astype(real)).astype(whole)
        return self._reduce(sums).astype(self.dtype)


class _WidePrime(_Prime):
    """``GF(p)`` for ``p < 2^62``, whose products do not fit in a machine word."""

    cross = Arithmetic.cross

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.prices = costs.fields.WIDE_PRIME

    def multiply(self, a: Array, b: Array) -> Array:
        """
        Return the products modulo ``p``, by Horner's rule on the two halves of the bits of ``a``.

        Each quotient by ``p`` is below 2^33, so doubles get it to within 1. The remainder then
        lies between ``-p`` and ``2p``, and arithmetic modulo 2^64 finds it exactly.
        """
        high = a >> _HALF_BITS
        low = a & (_PRIME_BOUND - 1)
        ratio = b / float(self.p)
        upper = self._reduce(high * b - (high * ratio).astype(np.int64) * self.p)
        quotient = (upper * (_PRIME_BOUND / self.p) + low * ratio).astype(np.int64)
        return self._reduce((upper << _HALF_BITS) + low * b - quotient * self.p)


class _LongPrime(_Prime):
    """``GF(p)`` for any larger ``p``, on GMP's integers, which are far quicker than residues."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.p = mpz(self.characteristic)
        self.prices = costs.fields.of_long_prime(self.bits)
        self.dtype = object
        self.bits = 0
        self._element = lambda entry: field(int(entry))

    def _reduce(self, a: Array) -> Array:
        """Return the residues of GMP's integers from 0 to ``p - 1``."""
        return a % self.p

    def encode(self, elements: Sequence[Scalar]) -> Array:
        """Return elements of the field as a row of GMP's integers."""
        return Arithmetic.encode(self, [mpz(int(x)) for x in elements])

    sums = Arithmetic.sums

    def product(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices modulo ``p``."""
        return a @ b % self.p


class _Extension(Arithmetic):
    """
    ``GF(p^m)`` by logarithms.

    The base-``p`` digits of an element's label are its coefficients.
    """

    dtype = np.uint16

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        p = self.characteristic
        q = int(field.order())
        self.bits = (q - 1).bit_length()
        self.degree = int(field.degree())
        self.prices = costs.fields.EVEN_EXTENSION if p == 2 else costs.fields.ODD_EXTENSION
        basis = field.gen().powers(self.degree)

        def label(x: Scalar) -> int:
            """Return the integer whose digits in base ``p`` are the coefficients of an element."""
            return sum(c * p**i for i, c in enumerate(self._coefficients(x)))

        def element(label: int) -> Scalar:
            """Return the element of the field that has this label."""
            return sum((label // p**i % p * b for i, b in enumerate(basis)), field.zero())

        self._label = lru_cache(None)(label)
        self._element = lru_cache(None)(element)

        # Sage's ``multiplicative_generator`` needs PARI, which a worker thread cannot run.
        candidates = (self._powers_of(element(number), basis) for number in range(p, q))
        powers = next(powers for powers in candidates if np.count_nonzero(powers == 1) == 1)
        # The logarithm of 0 is so large that any sum with it lands among the zeros.
        self._exp = np.concatenate([powers, powers, np.zeros(2 * q, self.dtype)])
        self._log = np.full(q, 2 * (q - 1), np.int32)
        self._log[powers] = np.arange(q - 1)
        self._inverse = np.zeros(q, self.dtype)
        self._inverse[powers] = np.roll(powers[::-1], 1)
        labels = np.arange(q)
        self._plus_one = (labels - labels % p + (labels + 1) % p).astype(self.dtype)
        #: The coefficients of each power of the generator that a product of two elements has.
        self._monomials = np.array(
            list(map(self._coefficients, field.gen().powers(2 * self.degree - 1)))
        )

    def _coefficients(self, x: Scalar) -> list[int]:
        """
        Return the coefficients of an element in the powers of the generator, the constant first.
        """
        return [int(c) for c in x.polynomial().padded_list(self.degree)]

    def _powers_of(self, x: Scalar, basis: list[Scalar]) -> Array:
        """Return the labels of the first ``q - 1`` powers. Each product doubles the list."""
        p = self.characteristic
        units = int(self.field.order()) - 1
        powers = np.eye(1, self.degree, dtype=np.int64)
        while len(powers) < units:
            times_x = np.array([self._coefficients(b * x) for b in basis])
            powers = np.vstack([powers, powers @ times_x % p])
            x *= x
        return from_digits(powers[:units], p).astype(self.dtype)

    def encode(self, elements: Sequence[Scalar]) -> Array:
        """Return elements of the field as a row of labels."""
        return np.fromiter(map(self._label, elements), dtype=self.dtype, count=len(elements))

    def inverses(self, entries: Array) -> Array:
        """Return the labels of the inverses of non-zero elements, from a table."""
        return self._inverse.take(entries)

    def add(self, a: Array, b: Array) -> Array:
        """
        Return the sums. In odd characteristic a sum is ``a (1 + b / a)``, as with Zech's
        logarithms.
        """
        if self.characteristic == 2:
            return a ^ b
        ratio = self.multiply(b, self._inverse.take(a))
        return np.where(a, self.multiply(a, self._plus_one.take(ratio)), b)

    def negate(self, a: Array) -> Array:
        """Return the labels of the negatives."""
        if self.characteristic == 2:
            return a
        return self.multiply(a, np.array(self.characteristic - 1))

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the products, by adding logarithms."""
        return self._exp.take(self._log.take(a) + self._log.take(b))

    def _planes(self, entries: Array, count: int) -> Array:
        """Return the first coefficients of the entries along a new first axis, as floats."""
        table = digits(np.arange(self.order or 0), self.characteristic, count).T
        return np.asarray(table.astype(float).take(entries, axis=1))

    def _product_by_coefficients(self, a: Array, b: Array, count: int) -> Array:
        """
        Multiply matrices as polynomials in the generator, of which ``a`` has ``count`` terms.

        The coefficients are multiplied by BLAS, and their sums are far below 2^53.
        """
        p, m = self.characteristic, self.degree
        sums = np.zeros((count + m - 1, len(a), b.shape[1]))
        planes = self._planes(b, m)
        for i, plane in enumerate(self._planes(a, count)):
            sums[i : i + m] += plane @ planes
        reduced = np.tensordot(sums, self._monomials[: len(sums)].astype(float), (0, 0))
        return from_digits(reduced.astype(np.int64) % p, p).astype(self.dtype)

    def product(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices, by the quickest way for their sizes."""
        p, m = self.characteristic, self.degree
        if a.size and b.size:
            count = 1 if a.max() < p else m
            if costs.fields.is_worth_digits(len(a), len(b), b.shape[1], count, m, self.cost, p**m):
                return self._product_by_coefficients(a, b, count)
        if p == 2 and len(a) * b.size <= self.prices.block:
            return np.bitwise_xor.reduce(self.multiply(a[:, :, None], b), axis=1)
        return super().product(a, b)


@lru_cache(32)
def arithmetic(field: Field) -> Arithmetic:
    """Return the fastest arithmetic for an exact field."""
    if field is QQ:
        return _Rationals(field)
    if not isinstance(field, FiniteField):
        return Arithmetic(field)
    if field.degree() > 1:
        return _Extension(field) if field.order() <= _MOST_LABELS else Arithmetic(field)
    if field.order() < _PRIME_BOUND:
        return _Prime(field)
    return _WidePrime(field) if field.order() < _WIDE_PRIME_BOUND else _LongPrime(field)


@lru_cache(32)
def with_inverses(field: Field) -> Arithmetic:
    """Return the fastest arithmetic that never scales its entries, and so can divide by them."""
    return Arithmetic(field) if field is QQ else arithmetic(field)


def recoded(rows: Array, source: Arithmetic, target: Arithmetic) -> Array:
    """Return rows in another arithmetic of the same field, perhaps all times one factor."""
    if type(source) is type(target):
        return rows
    entries = [x for row in source.decode(rows, source.ones(len(rows))) for x in row]
    return target.encode(entries).reshape(rows.shape)


def decode_matrix(arith: Arithmetic, entries: Array) -> Matrix:
    """Return an array as one of Sage's matrices."""
    if arith.bits and arith.degree == 1:
        return from_residues(arith.field, entries)
    return matrix(arith.field, *entries.shape, arith.decode(entries, arith.ones(len(entries))))


def encode_matrix(arith: Arithmetic, rows: Matrix) -> Array:
    """Return the entries of one of Sage's matrices, perhaps all times one factor."""
    entries = residues(rows)
    entries = arith.encode(rows.list()) if entries is None else entries.astype(arith.dtype)
    return entries.reshape(rows.dimensions())


def encode_word(arith: Arithmetic, word: Vector, last: int) -> Array:
    """Return the entries of a word, followed by its coordinate ``T``."""
    return arith.encode([*word.list(), arith.field(last)])
