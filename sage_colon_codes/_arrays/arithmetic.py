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
from math import lcm
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import mpz
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from .._support.inputs import check_executor
from .._support.signals import guarded
from .._support.types import Array, Field, Matrix, Scalar, Vector
from .._support.versions import residues


def _leading(rows: Array) -> Array:
    return rows[np.arange(len(rows)), rows.astype(bool).argmax(axis=1)]


class Arithmetic:
    """Any exact field, on arrays of Sage's own elements."""

    dtype: Any = object
    cost = 1500.0  # steps for one entry of ``cross``
    in_sage = 500.0, 300.0  # steps to fetch an entry from Sage, and for one in its elimination
    block = 2**12  # entries to handle at once
    bits = 0  # if not 0, the entries are the integers 0 .. order - 1, of this many bits
    degree = 1  # such an entry has this many digits in base p, its coefficients
    _is_small = True  # a block is, however large the code

    def __init__(self, field: Field) -> None:
        self.field = field
        self.order = int(field.order()) if field.is_finite() else None
        self.characteristic = int(field.characteristic())
        if not self.order and field is not QQ:
            self.in_sage = 3000.0, 5000.0
        self._element: Callable[[Any], Any] = lambda entry: entry
        self._on_sage_elements = type(self) is Arithmetic

    def __getstate__(self) -> dict[str, Any]:
        """A worker converts nothing, and on integers it needs no Sage object at all."""
        kept_here = ("_element", "_label", *(() if self._on_sage_elements else ("field",)))
        return {name: value for name, value in vars(self).items() if name not in kept_here}

    def safe(self, executor: Executor | None) -> Executor | None:
        """
        Return the executor if this arithmetic can run on it.

        Sage's elements may call PARI, which crashes outside a main thread, and only a
        process pool is known to run its work in one.
        """
        in_main_threads = isinstance(check_executor(executor), ProcessPoolExecutor)
        return executor if in_main_threads or not self._on_sage_elements else None

    def steps(self, array: Array) -> float:
        """Return the steps of one ``cross`` on these entries. In an infinite field they grow."""
        if self.order or not array.size:
            return array.size * self.cost
        length = max(len(repr(array.flat[i])) for i in (0, array.size // 2, -1))
        return array.size * self.cost * max(1, length / 40)

    def ones(self, count: int) -> Array:
        return self.encode([self.field.one()]).repeat(count)

    def elements(self) -> Array:
        """Return all elements of a finite field."""
        if self.bits:
            return np.arange(self.order or 0).astype(self.dtype)
        return self.encode(list(self.field))

    def encode(self, elements: Sequence[Scalar]) -> Array:
        return np.fromiter(elements, dtype=object, count=len(elements))

    def decode(self, rows: Array, denominators: Array) -> list[list[Scalar]]:
        """Return the rows, each divided by its denominator, as lists of field elements."""
        rows = self.multiply(rows, self.inverses(denominators)[:, None])
        return [list(map(self._element, row)) for row in rows.tolist()]

    @guarded
    def inverses(self, entries: Array) -> Array:
        return self.encode([~x for x in entries])

    def zeros(self, shape: tuple[int, ...]) -> Array:
        if self._on_sage_elements:
            return np.full(shape, self.encode([self.field.zero()]))
        return np.zeros(shape, self.dtype)

    @guarded
    def add(self, a: Array, b: Array) -> Array:
        return a + b

    def negate(self, a: Array) -> Array:
        return -a

    @guarded
    def multiply(self, a: Array, b: Array) -> Array:
        return a * b

    def cross(self, a: Array, x: Array, b: Array, y: Array) -> Array:
        """Return ``a x - b y``."""
        return self.add(self.multiply(a, x), self.multiply(self.negate(b), y))

    def shrink(self, batch: Array, pivots: Array | None) -> Array:
        """Scale the rows down where entries can grow; here as Bareiss does, by the last pivots."""
        return batch if self.order or pivots is None else batch * self.inverses(pivots)

    def monic(self, rows: Array) -> Array:
        """Scale the rows of a matrix so that proportional ones become equal."""
        if self.order == 2 or not rows.size:
            return rows
        leading = _leading(rows)
        return self.multiply(
            rows, self.inverses(np.where(leading.astype(bool), leading, self.ones(1)))[:, None]
        )

    def product(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices."""
        result = self.zeros((len(a), b.shape[1]))
        for column, row in zip(a.T, b, strict=True):
            used = column.astype(bool).nonzero()[0]
            result[used] = self.add(result[used], self.multiply(column[used, None], row))
        return result


class _Rationals(Arithmetic):
    """The rationals after clearing denominators: in machine words while they are sure to fit."""

    cost = 250.0
    in_sage = 1000.0, 70.0
    block = 2**16

    def encode(self, elements: Sequence[Scalar]) -> Array:
        scale = Integer(lcm(*{x.denominator() for x in elements}))
        return super().encode([int(x * scale) for x in elements])

    def steps(self, array: Array) -> float:
        if array.dtype != object or not array.size:
            return array.size * self.cost / 4
        bits = max(int(array.flat[i]).bit_length() for i in (0, array.size // 2, -1))
        return array.size * self.cost * max(1, bits / 100) ** 1.3

    def decode(self, rows: Array, denominators: Array) -> list[list[Scalar]]:
        pairs = zip(rows.tolist(), map(Integer, denominators), strict=True)
        return [[Integer(x) / d for x in row] for row, d in pairs]

    @staticmethod
    def _wide_enough(count: int, *pairs: tuple[Array, Array]) -> list[Array]:
        """Return the arrays in a type that holds the sum of ``count`` products of each pair."""
        arrays = [array for pair in pairs for array in pair]
        with suppress(OverflowError):
            words = [array.astype(np.int64, copy=False) for array in arrays]
            most = [max(int(w.max(initial=0)), -int(w.min(initial=0))) for w in words]
            if count * sum(map(mul, most[::2], most[1::2])) < 2**63:
                return words
        return [array.astype(object, copy=False) for array in arrays]

    def cross(self, a: Array, x: Array, b: Array, y: Array) -> Array:
        a, x, b, y = self._wide_enough(1, (a, x), (b, y))
        return a * x - b * y

    def shrink(self, batch: Array, pivots: Array | None) -> Array:
        return batch // np.maximum(np.gcd.reduce(batch, axis=1, keepdims=True, initial=0), 1)

    def monic(self, rows: Array) -> Array:
        if not rows.size:
            return rows
        rows = self.shrink(rows, None) * np.sign(_leading(rows))[:, None]
        return rows.astype(np.min_scalar_type(-int(abs(rows).max()) - 1))

    def product(self, a: Array, b: Array) -> Array:
        a, b = self._wide_enough(len(b), (a, b))
        return (a @ b).astype(object)


class _Prime(Arithmetic):
    """``GF(p)`` for ``p < 2^31``, in the narrowest integers that hold ``p^2``."""

    block = 2**18

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.p = p = self.characteristic
        self.bits = (p - 1).bit_length()
        self.dtype = np.min_scalar_type(-min(p * p + p, 2**63))
        self.cost = 1.0 + self.dtype.itemsize
        if p < 2**23:  # Sage has special matrices for these
            self.in_sage = (30.0, 0.001) if p == 2 else (120.0, 0.1)
        self._element = lru_cache(None)(field) if p < 2**16 else field

    def _reduce(self, a: Array) -> Array:
        if self.p == 2:
            return a & 1
        if a.size < 256:
            return a % self.p
        return a - a // self.p * self.p  # NumPy vectorizes // by a scalar, but not %

    def encode(self, elements: Sequence[Scalar]) -> Array:
        return np.fromiter(map(int, elements), dtype=self.dtype, count=len(elements))

    def inverses(self, entries: Array) -> Array:
        if len(entries) < 32:
            return np.array([pow(x, -1, self.p) for x in entries.tolist()], self.dtype)
        half = (len(entries) + 1) // 2  # one inversion serves two entries: 1/a = b / (a b)
        a, b = entries[:half], entries[-half:]
        both = self.inverses(self.multiply(a, b))
        return np.concatenate(
            [self.multiply(both, b)[: len(entries) - half], self.multiply(both, a)]
        )

    def add(self, a: Array, b: Array) -> Array:
        return self._reduce(a + b)

    def negate(self, a: Array) -> Array:
        return self._reduce(-a)

    def multiply(self, a: Array, b: Array) -> Array:
        return self._reduce(a * b)

    def cross(self, a: Array, x: Array, b: Array, y: Array) -> Array:
        return self._reduce(a * x - b * y)

    def product(self, a: Array, b: Array) -> Array:
        if not len(b) or len(b) * self.p**2 >= 2**53:
            return super().product(a, b)
        # Floats hold every integer below 2^24, and doubles those below 2^53.
        real, whole = (np.float32, np.int32) if len(b) * self.p**2 < 2**24 else (float, np.int64)
        return self._reduce((a.astype(real) @ b.astype(real)).astype(whole)).astype(self.dtype)


class _WidePrime(_Prime):
    """``GF(p)`` for ``p < 2^62``, whose products do not fit in a machine word."""

    block = 2**16
    cross = Arithmetic.cross

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.cost = 40.0

    def multiply(self, a: Array, b: Array) -> Array:
        # Horner's rule on the 31-bit halves of a. Each quotient is below 2^33, so doubles
        # get it to within 1. The remainder then lies in (-p, 2p), and arithmetic modulo
        # 2^64 finds it exactly.
        high, low, ratio = a >> 31, a & (2**31 - 1), b / float(self.p)
        upper = self._reduce(high * b - (high * ratio).astype(np.int64) * self.p)
        quotient = (upper * (2.0**31 / self.p) + low * ratio).astype(np.int64)
        return self._reduce((upper << 31) + low * b - quotient * self.p)


class _LongPrime(_Prime):
    """``GF(p)`` for any larger ``p``, on GMP's integers, which are far quicker than residues."""

    block = 2**13

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.p, self.dtype = mpz(self.characteristic), object
        self.bits, self.cost = 0, 200.0 + self.bits
        self.in_sage = 1000.0, self.cost
        self._element = lambda entry: field(int(entry))

    def _reduce(self, a: Array) -> Array:
        return a % self.p

    def encode(self, elements: Sequence[Scalar]) -> Array:
        return Arithmetic.encode(self, [mpz(int(x)) for x in elements])

    def product(self, a: Array, b: Array) -> Array:
        return a @ b % self.p


class _Extension(Arithmetic):
    """``GF(p^m)`` up to ``2^16`` elements, by logarithms; base-``p`` digits are coefficients."""

    dtype = np.uint16
    block = 2**17

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        p, m, q = self.characteristic, int(field.degree()), int(field.order())
        self.bits, self.degree = (q - 1).bit_length(), m
        self.cost, self.in_sage = (10.0, (400.0, 1.0)) if p == 2 else (30.0, (500.0, 50.0))
        basis = [field.gen() ** i for i in range(m)]

        def digits(x: Scalar) -> list[int]:
            return [int(c) for c in x.polynomial().padded_list(m)]

        def element(label: int) -> Scalar:
            return sum((label // p**i % p * b for i, b in enumerate(basis)), field.zero())

        self._label = lru_cache(None)(lambda x: sum(c * p**i for i, c in enumerate(digits(x))))
        self._element = lru_cache(None)(element)

        powers, step = np.eye(1, m, dtype=np.int64), field.multiplicative_generator()
        while len(powers) < q - 1:
            shifted = powers @ np.array([digits(b * step) for b in basis]) % p
            powers, step = np.vstack([powers, shifted]), step * step
        cycle = (powers[: q - 1] @ p ** np.arange(m)).astype(self.dtype)
        # The logarithm of 0 is so large that any sum with it lands among the zeros.
        self._exp = np.concatenate([cycle, cycle, np.zeros(2 * q, self.dtype)])
        self._log = np.full(q, 2 * (q - 1), np.int32)
        self._log[cycle] = np.arange(q - 1)
        self._inverse = np.zeros(q, self.dtype)
        self._inverse[cycle] = np.roll(cycle[::-1], 1)
        labels = np.arange(q)
        self._plus_one = (labels - labels % p + (labels + 1) % p).astype(self.dtype)

    def encode(self, elements: Sequence[Scalar]) -> Array:
        return np.fromiter(map(self._label, elements), dtype=self.dtype, count=len(elements))

    def inverses(self, entries: Array) -> Array:
        return self._inverse.take(entries)

    def add(self, a: Array, b: Array) -> Array:
        if self.characteristic == 2:
            return a ^ b
        ratio = self.multiply(b, self._inverse.take(a))
        return np.where(a, self.multiply(a, self._plus_one.take(ratio)), b)

    def negate(self, a: Array) -> Array:
        return (
            a if self.characteristic == 2 else self.multiply(a, np.array(self.characteristic - 1))
        )

    def multiply(self, a: Array, b: Array) -> Array:
        return self._exp.take(self._log.take(a) + self._log.take(b))

    def product(self, a: Array, b: Array) -> Array:
        p, m = self.characteristic, self.degree
        if len(a) > 8 and b.size and a.max() < p:  # over the prime field, digits do not mix
            digits = (b[:, :, None] // p ** np.arange(m) % p).reshape(len(b), -1)
            sums = (a.astype(float) @ digits.astype(float)).astype(np.int64) % p
            return (sums.reshape(len(a), -1, m) @ p ** np.arange(m)).astype(self.dtype)
        if p != 2 or len(a) * b.size > self.block:
            return super().product(a, b)
        return np.bitwise_xor.reduce(self.multiply(a[:, :, None], b), axis=1)


@lru_cache(32)
def arithmetic(field: Field) -> Arithmetic:
    """Return the fastest arithmetic for an exact field."""
    if field is QQ:
        return _Rationals(field)
    if isinstance(field, FiniteField):
        if field.degree() == 1:
            p = field.order()
            return (_Prime if p < 2**31 else _WidePrime if p < 2**62 else _LongPrime)(field)
        if field.order() <= 2**16:
            return _Extension(field)
    return Arithmetic(field)


def encode_matrix(arith: Arithmetic, matrix: Matrix) -> Array:
    entries = residues(matrix)
    entries = arith.encode(matrix.list()) if entries is None else entries.astype(arith.dtype)
    return entries.reshape(matrix.dimensions())


def encode_word(arith: Arithmetic, word: Vector, last: int) -> Array:
    """Return the entries of a word, followed by its coordinate ``T``."""
    return arith.encode([*word.list(), arith.field(last)])
