"""
Colons, saturation and primary decomposition of a homogeneous ideal, from its generators.

The decomposition uses what holds for all ideals that get here: they are intersections of powers of
linear primes. Only commands of Singular's kernel are called where that is possible. They are
quicker than its libraries, and they still work after an interrupt has broken its interpreter.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations_with_replacement, count, groupby, islice
from typing import Any

import numpy as np
from sage.libs.singular.option import opt, opt_ctx
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.hilbert import first_hilbert_series

from .._forms.invariants import numerator_of, totals_of
from .._forms.linear import degree_of, is_linear, substituted
from .._support.fields import key_over
from .._support.types import Array, Ideal, Polynomial, Ring
from .session import call, call_library, isolated, reader


def reduced_basis(ring: Ring, generators: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the reduced Groebner basis."""
    basis = call("std", ring.ideal(list(generators)))
    return sorted((f / f.lc() for f in basis if f), reverse=True)


def _is_inside(forms: Ideal, basis: Ideal) -> bool:
    return not any(call("reduce", forms, basis))


def series_numerator(ring: Ring, basis: Sequence[Polynomial]) -> Polynomial:
    """Use Sage on the leading terms: older Singular's ``hilb`` overflows without a word."""
    if not any(basis) or any(f.is_constant() for f in basis):
        return ZZ["t"](0 if any(basis) else 1)
    return ZZ["t"](first_hilbert_series(ring.ideal([f.lm() for f in basis])))


@isolated
def hilbert_numerator(ideal: Ideal) -> Polynomial:
    return series_numerator(ideal.ring(), call("std", ideal))


def _minimal(ring: Ring, forms: Iterable[Polynomial]) -> list[Polynomial]:
    """Return those forms of the reduced Groebner basis that the lower ones do not generate."""
    kept: list[Polynomial] = []
    for degree, alike in groupby(sorted(filter(None, forms), key=degree_of), degree_of):
        with opt_ctx(deg_bound=degree):
            new = ring.ideal(list(alike))
            if kept:
                new = ring.ideal(call("reduce", new, ring.ideal(call("std", ring.ideal(kept)))))
            kept += reduced_basis(ring, new.gens())
    return kept


@isolated
def minimal_generators(ideal: Ideal) -> list[Polynomial]:
    return _minimal(ideal.ring(), ideal.gens())


def _intersect(ideals: Sequence[Ideal]) -> Ideal:
    """One at a time is many times faster than all at once, or than in pairs."""
    return reduce(lambda a, b: a.ring().ideal(call("intersect", a, b)), ideals)


@isolated
def intersection(ideals: list[Ideal]) -> list[Polynomial]:
    return list(_intersect(ideals).gens())


@isolated
def generators_of_intersection(ideals: list[Ideal], images: Ideal) -> list[Polynomial]:
    """Return minimal generators of the intersection, with these images put for the variables."""
    ring = images.ring()
    sparse = _minimal(ring, _intersect(ideals).gens())
    return _minimal(ring, (substituted(f, images.gens()) for f in sparse))


@isolated
def quotient(ideal: Ideal, other: Ideal) -> list[Polynomial]:
    return list(call("quotient", ideal, other))


# Saturation


def _by_variable(ideal: Ideal, i: int) -> Ideal:
    """Saturate by a variable. As the last in degrevlex, it is divided out of a basis [BS]."""
    ring, swap = ideal.ring(), list(ideal.ring().gens())
    last, swap[-1], swap[i] = swap[-1], swap[i], swap[-1]
    basis = call("std", ring.ideal([f(*swap) for f in ideal.gens()]))
    divided = _minimal(ring, (f // last ** f.lm().degree(last) for f in basis))
    return ring.ideal([f(*swap) for f in divided])


def _by_all_variables(ideal: Ideal) -> tuple[list[Polynomial], Polynomial]:
    """
    Return the saturation, and the Hilbert series of what it adds to the ideal.

    The saturations by single variables are intersected until that series is a polynomial.
    """
    ring, t = ideal.ring(), ZZ["t"].gen()
    numerator, larger = series_numerator(ring, call("std", ideal)), None
    for i in reversed(range(ring.ngens())):
        part = _by_variable(ideal, i)
        larger = part if larger is None else _intersect([larger, part])
        basis = reduced_basis(ring, larger.gens())
        gap, rest = (numerator - series_numerator(ring, basis)).quo_rem((1 - t) ** ring.ngens())
        if not rest:
            break
    return basis, gap


def _saturate(ideal: Ideal, other: Ideal) -> tuple[list[Polynomial], int]:
    """Find the exponent here: the name and the exponent of Singular's ``sat`` vary by version."""
    ring, exponent = ideal.ring(), 0
    if reduced_basis(ring, other.gens()) != list(ring.gens()):
        basis = ring.ideal(reduced_basis(ring, ideal.gens()))
        while not _is_inside(larger := ring.ideal(call("quotient", basis, other)), basis):
            basis, exponent = ring.ideal(reduced_basis(ring, larger.gens())), exponent + 1
        return list(basis.gens()), exponent
    saturated, gap = _by_all_variables(ideal)
    if gap.degree() < min(map(degree_of, ideal.gens())):  # no multiple gets into the ideal sooner
        return saturated, int(gap.degree() - gap.valuation() + 1) if gap else 0
    basis, outside = ring.ideal(call("std", ideal)), saturated
    while outside := list(filter(None, call("reduce", ring.ideal(outside), basis))):
        outside = [x * f for f in _minimal(ring, outside) for x in ring.gens()]
        exponent += 1
    return saturated, exponent


@isolated
def saturation(ideal: Ideal, other: Ideal) -> tuple[list[Polynomial], int]:
    """Return minimal generators, or none if the ideal is saturated, and the exponent."""
    saturated, exponent = _saturate(ideal, other)
    return _minimal(ideal.ring(), saturated) if exponent else [], exponent


@isolated
def saturation_index(ideal: Ideal) -> int:
    return int(_by_all_variables(ideal)[1].degree() + 1)


@isolated
def primes_of_saturation(ideal: Ideal, other: Ideal) -> list[list[Polynomial]]:
    saturated = _saturate(ideal, other)[0]
    return [] if saturated[0].is_constant() else minimal_primes(ideal.ring().ideal(saturated))


# Components


def _power(prime: list[Polynomial], exponent: int) -> Ideal:
    ring = prime[0].parent()
    return ring.ideal(list(map(ring.prod, combinations_with_replacement(prime, exponent))))


def _linear_primes_over(ideal: Ideal) -> Iterator[list[Polynomial]]:
    """
    Yield linear primes that hold the ideal, among them all that are minimal.

    ``facstd`` splits the ideal at each form that factors, but may leave parts that are not prime.
    """
    ring = ideal.ring()
    for part in call("facstd", ideal):
        primes = [part] if is_linear(part) else call_library("minAssGTZ", ring.ideal(part))
        yield from filter(is_linear, (reduced_basis(ring, prime) for prime in primes))


def minimal_primes(ideal: Ideal) -> list[list[Polynomial]]:
    """
    Return the minimal primes of an ideal whose zero set is a union of linear spaces.

    A prime that holds a product holds a factor. So spaces are cut down by the factors of a
    generator, one height after another, until all generators vanish on them.
    """
    ring, primes = ideal.ring(), list[Ideal]()
    by_height: list[dict[tuple[Polynomial, ...], Ideal]] = [{} for _ in range(ring.ngens() + 1)]
    by_height[0][()] = ideal
    for height, spaces in enumerate(by_height):
        lower = primes[:]
        for forms, before in spaces.items():
            space = ring.ideal(list(forms) or [0])
            if any(_is_inside(prime, space) for prime in lower):
                continue
            if not (rest := list(dict.fromkeys(filter(None, call("reduce", before, space))))):
                primes.append(space)
                continue
            factors, left = call("factorize", rest[0], 1), ring.ideal(rest)
            if is_linear(rest):
                larger = [reduced_basis(ring, [*forms, *rest])]
            elif is_linear(factors):
                larger = [reduced_basis(ring, [*forms, factor]) for factor in factors]
            else:
                larger = list(_linear_primes_over(space + left))
            for basis in larger:
                by_height[len(basis)].setdefault(key_over(ring.base_ring())(basis), left)
        by_height[height] = {}
    return [list(prime.gens()) for prime in primes]


def _order(ideal: Ideal, prime: list[Polynomial]) -> int:
    """Return the greatest power of a linear prime that holds the ideal. It is the component."""
    if len(prime) == ideal.ring().ngens():
        return min(map(degree_of, ideal.gens()))
    for exponent in count(1):
        power = _power(prime, exponent + 1)
        if any(call("reduce", f, power) for f in ideal.gens()):
            break
    return exponent


def _components(ideal: Ideal) -> list[tuple[int, list[Polynomial]]]:
    """
    Return the exponent and the prime of each component.

    An associated prime has height at most the projective dimension of ``R/I``, and the irrelevant
    one is associated just if that is the number of variables. If the components so far meet in
    ``J``, the minimal primes of ``I : J`` are further associated primes.
    """
    ring, basis, meet = ideal.ring(), ideal.ring().ideal(call("std", ideal)), list[Ideal]()
    k, height = ring.ngens(), ring.ngens() - int(call("dim", basis))
    if height == k:
        primes, longest = [list(ring.gens())], k
    elif height == k - 1:  # the saturation has the same points, and far fewer generators
        saturated, gap = _by_all_variables(ideal)
        primes, longest = minimal_primes(ring.ideal(saturated)), height + bool(gap)
    else:
        primes, longest = minimal_primes(ideal), max(step for step, _ in graded_ranks(ideal)) + 1
    primes += [list(ring.gens())] * (height < longest == k)
    found = new = [(_order(ideal, prime), prime) for prime in primes]
    while height < min(longest, k - 1):
        meet = [_intersect([*meet, *(_power(prime, e) for e, prime in new)])]
        if not (outside := list(filter(None, call("reduce", meet[0], basis)))):
            break
        colon = ring.ideal(call("quotient", basis, ring.ideal(_minimal(ring, outside))))
        new = [(_order(ideal, prime), prime) for prime in minimal_primes(colon)]
        if not new or any(pair in found for pair in new):
            raise ArithmeticError('Singular left a component unsplit; use algorithm="flats"')
        found = found + new
    return found


@isolated
def decomposition(ideal: Ideal, algorithm: str) -> list[tuple[Any, list[Polynomial]]]:
    """Return each primary component, or its exponent, with its prime. The ideal is not 0 or 1."""
    if algorithm == "singular":
        return _components(ideal)
    ring, pairs = ideal.ring(), call_library(f"primdec{algorithm.upper()}", ideal)
    return [(reduced_basis(ring, q), reduced_basis(ring, p)) for q, p in pairs]


@isolated
def symbolic_power(ideal: Ideal, m: int | None) -> list[Polynomial]:
    """Intersect the powers of the components at the minimal primes, or for ``None`` the primes."""
    primes = minimal_primes(ideal)
    powers = [_power(prime, _order(ideal, prime) * m if m else 1) for prime in primes]
    return _minimal(ideal.ring(), _intersect(powers).gens())


# Resolutions


def _resolve(ideal: Ideal, maps: bool) -> tuple[Any, dict[tuple[int, int], int]]:
    """
    Return a resolution, minimal if its maps are wanted, and its ranks by step and degree.

    La Scala's ``lres`` is the quickest on most of these ideals, and Schreyer's ``fres`` where the
    generators are nearly a Groebner basis. The ranks are checked against the Hilbert series.
    """
    ring, basis = ideal.ring(), call("std", ideal)
    if ring.ngens() == 1 or len(basis) == 1:  # ``lres`` can crash on one variable
        found = call("mres", ring.ideal(basis), 0, ring=ring)
    elif not maps and len({f.degree() for f in basis}) == 1:
        found = call("fres", ring.ideal(basis), 0, ring=ring)
    else:
        found = call("minres", call("lres", ideal, 0), ring=ring)
    table = call("betti", found, ring=ring).dict()
    ranks = {(i - 1, i + row): int(rank) for (row, i), rank in table.items() if i}
    if numerator_of(ranks) != series_numerator(ring, basis):
        raise ArithmeticError("Singular's resolution does not have the ideal's Hilbert series")
    return found, ranks


def graded_ranks(ideal: Ideal) -> dict[tuple[int, int], int]:
    """Return the rank in each step and degree of the resolution of ``I``, neither 0 nor 1."""
    return _resolve(ideal, maps=False)[1]


graded_betti_numbers = isolated(graded_ranks)


@isolated
def resolution(ideal: Ideal) -> tuple[list[Polynomial], list[Array]]:
    """
    Return the distinct entries, and the maps of a minimal resolution of ``R/I``.

    A map is given by the row, the column and the number of each entry that is not 0. In place of
    the first stands the matrix that gives it from the generators, which is far smaller. The maps
    are read from Singular's text, since Sage would make each column a dense vector.
    """
    opt["red_sb"] = opt["red_tail"] = False  # reduced tails would take half of the time
    ring, (found, ranks) = ideal.ring(), _resolve(ideal, maps=True)
    columns = (text for text in call("string", found, ring=ring).split(",") if text.strip("0"))
    read, sizes = reader(ring), totals_of(ranks)
    numbers: defaultdict[Any, int] = defaultdict(lambda: len(numbers))
    first = ring.ideal([read(text) for text in islice(columns, sizes[0])])
    with opt_ctx(deg_bound=max(map(degree_of, first.gens()))):
        change = call("lift", ideal, first, ring=ring).dict()
    maps = [[n for (i, j), f in change.items() for n in (i, j, numbers[f])]]
    for size in sizes[1:]:
        maps.append([])
        for j, column in enumerate(islice(columns, size)):
            texts: defaultdict[str, str] = defaultdict(str)
            parts = re.split(r"gen\((\d+)\)", column)
            for term, row in zip(parts[:-1:2], parts[1::2], strict=True):
                texts[row] += term
            for row, text in texts.items():
                maps[-1] += int(row) - 1, j, numbers[text]
    entries = [read(f) if isinstance(f, str) else f for f in numbers]
    return entries, [np.reshape(map_, (-1, 3)).T for map_ in maps]
