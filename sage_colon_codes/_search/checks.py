"""
The checks of a generalized Reed-Solomon code: how they are found, and how they locate errors.

BCH and other cyclic codes, alternant codes and Goppa codes pass such checks, so one key equation
[Massey] decodes them all. What is found here is only a proposal, until ``proof`` has verified it.
The longer tasks are generators, which yield the price of each step before they take it.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import accumulate
from math import gcd, lcm, log2
from random import Random
from typing import NamedTuple, cast

import numpy as np
from sage.categories.homset import Hom
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from .._arrays.arithmetic import Arithmetic, arithmetic
from .._support.fields import key_over
from .._support.limits import require
from .._support.types import Array, Code, Field, Scalar
from .information_sets import InformationSet

Embedding = Callable[[Scalar], Scalar]
_MOST_BITS = 128  # in an element of a splitting field


def _dividing(field: Field) -> Arithmetic:
    """Return an arithmetic whose arrays hold the elements themselves, and not their multiples."""
    return Arithmetic(field) if field is QQ else arithmetic(field)


def _lifted(
    source: Arithmetic, rows: Array, unit: Array, target: Arithmetic, embed: Embedding | None
) -> Array:
    """Return encoded rows, divided by ``unit``, in another arithmetic."""
    if source is target or (embed is not None and source.order == 2 and target.bits):
        return rows.astype(target.dtype, copy=False)
    entries, places = np.unique(rows, return_inverse=True) if source.bits else (rows.ravel(), None)
    elements = source.decode(entries[None], unit)[0]
    images = target.encode(list(map(embed, elements)) if embed else elements)
    return (images if places is None else images[places]).reshape(rows.shape)


def _are_distinct(arith: Arithmetic, a: Array, b: Array) -> bool:
    """Say whether the ``(a : b)`` are distinct points of the projective line."""
    finite = b.astype(bool)
    slopes = arith.multiply(a[finite], arith.inverses(b[finite])).tolist()
    at_infinity = a[~finite].astype(bool).tolist()
    key = key_over(arith.field)
    return len({key([slope]) for slope in slopes}) == len(slopes) and at_infinity in ([], [True])


@dataclass(frozen=True, eq=False)
class Checks:
    """
    The ``count`` checks ``rows[i, j] = v_j a_j^i b_j^(count - 1 - i)``, on points ``(a_j : b_j)``.

    ``embed`` takes the code's field to theirs. A column with ``v_j = 0`` is not checked.
    """

    arith: Arithmetic
    embed: Embedding | None
    a: Array
    b: Array
    v: Array
    count: int

    @cached_property
    def rows(self) -> Array:
        arith, more = self.arith, self.count - 1
        require("listing the checks", "max_entries", self.count * len(self.v))
        rising = accumulate([self.a] * more, arith.multiply, initial=self.v)
        falling = list(accumulate([self.b] * more, arith.multiply, initial=arith.ones(len(self.b))))
        return np.array(list(map(arith.multiply, rising, falling[::-1])))

    def steps(self, passes: float) -> float:
        """Estimate the steps of so many passes over the rows. In an infinite field they grow."""
        growth = 1 if self.arith.order else max(1, self.count / 20)
        passes += "rows" not in vars(self)
        return self.count * (10**5 + passes * len(self.v) * self.arith.cost * growth)

    def checked(self) -> Array:
        return np.flatnonzero(self.v.astype(bool))

    def has_distinct_points(self) -> bool:
        return _are_distinct(self.arith, self.a[self.checked()], self.b[self.checked()])

    def are_passed_by(self, info: InformationSet) -> bool:
        """Say whether every codeword passes."""
        rows = _lifted(info.arith, info.rows, info.unit, self.arith, self.embed)
        outside = self.arith.product(rows, self.rows[:, info.outside].T)
        return not self.arith.add(outside, self.rows[:, info.inside].T).astype(bool).any()

    def on_columns(self, columns: Sequence[int | None]) -> "Checks":
        """Return the checks of the code that has only these columns; ``None`` is a new one."""
        arith, a, b, v = self.arith, self.a, self.b, self.v
        lost = set(self.checked().tolist()) - set(columns)
        for j in lost:  # multiply by the linear form that vanishes there
            v = arith.multiply(v, arith.cross(b[j, None], a, a[j, None], b))
        places = [-1 if j is None else j for j in columns]
        a, b, v = (np.append(entries, arith.zeros((1,)))[places] for entries in (a, b, v))
        return replace(self, a=a, b=b, v=v, count=self.count - len(lost))

    def error_places(self, source: Arithmetic, word: Array) -> Iterator[Array]:
        """
        Yield sets of places, of which one holds the errors if those are at most ``r / 2``.

        This is Berlekamp and Massey's algorithm. An error at the point at infinity spoils only the
        last syndrome, so the locator from before that one is tried too.
        """
        arith, r = self.arith, self.count
        received = _lifted(source, word[None, :-1], source.ones(1), arith, self.embed)
        # Each pair is a connection polynomial and its product with the syndromes.
        current, before = arith.zeros((2, r + 1)), arith.zeros((2, r + 1))
        current[0, :1], current[1, :r] = arith.ones(1), arith.product(received, self.rows.T)[0]
        before[:], length, locators = current, 0, []
        for i in range(r):
            before = np.hstack([arith.zeros((2, 1)), before[:, :-1]])
            if not i:
                before[1, :1] = arith.ones(1)
            locators = [current[0, length::-1]]
            discrepancy = current[1, i : i + 1]
            if discrepancy[0]:
                updated = arith.add(current, arith.multiply(arith.negate(discrepancy), before))
                if 2 * length <= i:
                    before, length = (
                        arith.multiply(arith.inverses(discrepancy), current),
                        i + 1 - length,
                    )
                current = updated
        for locator in (current[0, length::-1], *locators):
            if 2 * (len(locator) - 1) <= r:
                values = arith.product(locator[None], self.rows[: len(locator)])[0]
                yield np.flatnonzero(~values.astype(bool))


class CauchyForm(NamedTuple):
    """The matrix ``entries[i, j] = 1 / (s_i y_j - t_i x_j)``, in which all points are distinct."""

    arith: Arithmetic
    entries: Array
    s: Array
    t: Array
    x: Array
    y: Array

    def checks(self, info: InformationSet) -> Generator[float, None, Checks]:
        """Return all checks of the code, by the residue theorem."""
        arith, x, y, r = self.arith, self.x, self.y, len(self.x)
        order = np.argsort(np.concatenate([info.inside, info.outside]))
        a, b = np.append(self.s, x)[order], np.append(self.t, y)[order]
        checks = Checks(arith, None, a, b, arith.ones(info.n), r)
        yield checks.steps(1)
        products = arith.ones(r)
        for j in range(r):
            between = arith.cross(x, y[j, None], y, x[j, None])
            between[j] = arith.ones(1)[0]
            products = arith.multiply(products, between)
        v = reduce(arith.multiply, self.entries.T), arith.negate(arith.inverses(products))
        return replace(checks, v=np.concatenate(v)[order])


def cauchy_form(info: InformationSet) -> CauchyForm | None:
    """Recognize the systematic form of a generalized Reed-Solomon code [SS], in one pass."""
    if CauchyForm not in info.tables:
        info.tables[CauchyForm] = _cauchy_form(info)
    return cast(CauchyForm | None, info.tables[CauchyForm])


def _cauchy_form(info: InformationSet) -> CauchyForm | None:
    if min(info.rows.shape) < 2 or not info.rows.astype(bool).all():
        return None
    arith = _dividing(info.arith.field)
    for rows in (info.rows[:3, :3], info.rows):  # a corner first: the entries may be long
        entries = _lifted(info.arith, rows, info.unit, arith, None)
        B = arith.inverses(entries.ravel()).reshape(rows.shape)
        scale = arith.cross(B[0, :1], B[1, 1:2], B[0, 1:2], B[1, :1])
        if not scale[0]:
            return None
        # The point of row i is (B[i, 0], B[i, 1]); the first two rows give those of the columns.
        first = arith.multiply(B[:2, :2], arith.inverses(scale))
        x, y = (arith.cross(first[1, j, None], B[0], first[0, j, None], B[1]) for j in (0, 1))
        if (arith.cross(B[:, :1], y, B[:, 1:2], x) != B).any():
            return None
    distinct = _are_distinct(arith, B[:, 0], B[:, 1]) and _are_distinct(arith, x, y)
    return CauchyForm(arith, entries, B[:, 0], B[:, 1], x, y) if distinct else None


def cyclic_checks(info: InformationSet, length: int) -> Generator[float, None, list[Checks]]:
    """
    Propose the BCH bound's checks, if the first ``length`` columns hold multiples of a polynomial.

    That is so in cyclic and constacyclic codes, and in their shortenings. The checks are the
    longest geometric progression among its zeros.
    """
    K, k = info.arith.field, len(info.rows)
    if not isinstance(K, FiniteField) or length - k < 2:
        return []
    ring, common, bits = K["x"], K["x"].zero(), log2(K.order())
    each = 1 if K.order() == 2 else 30 if K.degree() == 1 else 300 * K.degree()
    yield 10**6 + 12 * info.rows.size * info.arith.cost / (8 if K.degree() == 1 else 1)
    for word in info.probes(24)[:, :length]:
        yield 2000 * length + each * length**1.5 * 10
        common = common.gcd(ring(info.arith.decode(word[None], info.unit)[0]))
        if 0 <= common.degree() < 2:
            return []
        if common.degree() == length - k:  # no common factor can be larger
            break
    size = int(common.degree())
    yield 20_000 * size + each * size**2 * (10 + bits)
    factors = [f for f, _ in common.factor() if f[0]] if common else []
    degree = lcm(*(int(f.degree()) for f in factors))
    if not factors or (degree > 1 and degree * bits > _MOST_BITS):
        return []
    listed = degree > 1 and degree * bits <= 16  # else only a cyclic code's zeros are looked for
    yield 10**6 + size * (20_000 + (10 * 2 ** (degree * bits) if listed else 1500 * length))
    E, embed = _extension(K, degree)
    arith = arithmetic(E)
    if degree == 1:
        zeros = [-f[0] for f in factors]
    else:
        roots = None if listed else _roots_of_unity(E, gcd(length, E.order() - 1))
        points = arith.elements()[1:] if roots is None else arith.encode(roots)
        values = arith.zeros(points.shape)
        for c in arith.encode(list(map(embed or K, common.list()[::-1])))[:, None]:
            values = arith.add(arith.multiply(values, points), c)
        zeros = arith.decode(points[None, ~values.astype(bool)], arith.ones(1))[0]
    first, ratio, count = yield from _longest_progression(zeros, K.order(), length)
    if not count:
        return []
    a, v = (arith.encode(z.powers(length)) for z in (ratio, first))
    checks = Checks(arith, embed, a, arith.ones(length), v, count)
    found = [checks.on_columns([*range(length), *[None] * (info.n - length)])]
    for step in (ratio, ~ratio) if length < info.n else ():
        # A parity check may continue the progression, with its column at 0.
        a, ones = arith.encode([*step.powers(length), E.zero()]), arith.ones(info.n)
        found.append(Checks(arith, embed, a, ones, ones, count + 1))
    return found


def _extension(field: Field, degree: int) -> tuple[Field, Embedding | None]:
    if degree == 1:
        return field, None
    larger = GF(field.order() ** degree, "z")
    return larger, larger if field.degree() == 1 else Hom(field, larger).an_element()


def _roots_of_unity(field: Field, count: int) -> list[Scalar]:
    random, roots = Random(0), list[Scalar]()
    while len(set(roots)) < count:
        digits = [random.randrange(field.characteristic()) for _ in range(field.degree())]
        roots = ((field(digits) or field.one()) ** ((field.order() - 1) // count)).powers(count)
    return roots


def _longest_progression(
    listed: list[Scalar], q: int, length: int
) -> Generator[float, None, tuple[Scalar, Scalar, int]]:
    """Return its first term, ratio and length. The ratio's powers must tell the columns apart."""
    best, zeros, conjugates, unfit = (None, None, 0), set(listed), set(), set()
    each = 400 if not listed or listed[0].parent().order() < 2**16 else 4000  # for a product
    for first in listed:
        if first in conjugates:
            continue
        conjugate = first
        yield 4 * each * len(listed)
        while conjugate not in conjugates:
            conjugates.add(conjugate)
            conjugate **= q
        for ratio in (second / first for second in listed):
            if ratio in unfit or first / ratio in zeros or first * ratio ** best[2] not in zeros:
                continue
            count, term = 0, first
            while term in zeros:
                count, term = count + 1, term * ratio
            yield each * (count + length * (count > best[2]))
            if count > best[2] and len(set(ratio.powers(length))) == length:
                best = first, ratio, count
            elif count > best[2]:
                unfit.add(ratio)
    return best


def goppa_checks(code: Code) -> list[Checks]:
    """Propose the checks of a Goppa code. Those of ``g^2`` hold if it is binary and square-free."""
    g, points = code._generating_pol, code._defining_set
    arith, degree = arithmetic(g.base_ring()), int(g.degree())
    a, v = arith.encode(list(map(arith.field, points))), arith.encode([~g(x) for x in points])
    checks = Checks(arith, arith.field, a, arith.ones(len(a)), v, degree)
    return [replace(checks, v=arith.multiply(v, v), count=2 * degree), checks]
