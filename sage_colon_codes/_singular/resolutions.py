"""Minimal free resolutions of a homogeneous ideal that is neither 0 nor 1: ranks, and maps."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
from sage.libs.singular.option import opt, opt_ctx

from .._common.forms import koszul
from .._common.forms.invariants import first_steps, numerator_of, require_resolution, totals_of
from .._common.forms.linear import degree_of
from .._common.types import Array, Ideal, Polynomial, Ring
from ..errors import TooLargeError
from .bases import series_numerator
from .points import algebra_of_points
from .reading import reader
from .session import call, isolated

#: The rank in each step and degree of the resolution of ``I``.
Ranks = dict[tuple[int, int], int]


def _ranks_of(found: Any, ring: Ring) -> Ranks:
    """Return the ranks of the minimal resolution inside one of Singular's resolutions."""
    table = call("betti", found, ring=ring).dict()
    return {(i - 1, i + row): int(rank) for (row, i), rank in table.items() if i}


def _resolve(ideal: Ideal, basis: list[Polynomial], maps: bool) -> tuple[Any, Ranks]:
    """
    Return a resolution of an ideal with this Groebner basis, minimal if its maps are wanted.

    La Scala's ``lres`` is the quickest on most of these ideals, and Schreyer's ``fres`` where the
    generators are nearly a Groebner basis. The ranks are checked against the Hilbert series.
    """
    ring = ideal.ring()
    numerator = series_numerator(ring, basis)
    require_resolution(numerator)
    if ring.ngens() == 1 or len(basis) == 1:  # ``lres`` can crash on one variable
        found = call("mres", ring.ideal(basis), 0, ring=ring)
    elif not maps and len({f.degree() for f in basis}) == 1:
        found = call("fres", ring.ideal(basis), 0, ring=ring)
    else:
        found = call("minres", call("lres", ideal, 0), ring=ring)
    ranks = _ranks_of(found, ring)
    if numerator_of(ranks) != numerator:
        raise ArithmeticError("Singular's resolution does not have the ideal's Hilbert series")
    return found, ranks


def _resolve_first(
    ring: Ring, basis: list[Polynomial], length: int, maps: bool
) -> tuple[Any, Ranks]:
    """
    Return the first ``length`` steps of a resolution of the ideal with this Groebner basis.

    Schreyer's resolution goes one step further, since that step shows which syzygies are minimal.
    """
    if len(basis) == 1:
        return _resolve(ring.ideal(basis), basis, maps)
    found = call("fres", ring.ideal(basis), length + 1, ring=ring)
    if maps:
        found = call("minres", found, ring=ring)
    return found, first_steps(_ranks_of(found, ring), length)


def graded_ranks(ideal: Ideal, length: int | None = None) -> Ranks:
    """
    Return the graded Betti numbers of an ideal, all or in the first ``length`` steps: by the Koszul
    complex for points, and else by a resolution.
    """
    basis = call("std", ideal)
    if algebra := algebra_of_points(ideal.ring().ideal(basis)):
        with suppress(TooLargeError):  # a resolution is sparse, and may fit where that does not
            return koszul.graded_betti(algebra, length)
        if length is None:
            require_resolution(series_numerator(ideal.ring(), basis), len(algebra.dimensions) - 1)
    if length is None:
        return _resolve(ideal, basis, maps=False)[1]
    return _resolve_first(ideal.ring(), basis, length, maps=False)[1]


@isolated
def graded_betti_numbers(ideal: Ideal, length: int | None) -> Ranks:
    """Return the graded Betti numbers of an ideal, to the parent process."""
    return graded_ranks(ideal, length)


def _entries(column: str) -> Iterator[tuple[int, str]]:
    """Yield the row and text of each entry of a printed column, whose terms end in ``gen(i)``."""
    texts: defaultdict[str, str] = defaultdict(str)
    parts = re.split(r"gen\((\d+)\)", column)
    for term, row in zip(parts[:-1:2], parts[1::2], strict=True):
        texts[row] += term
    return ((int(row) - 1, text) for row, text in texts.items())


@isolated
def resolution(ideal: Ideal, length: int | None) -> tuple[list[Polynomial], list[Array]]:
    """
    Return the distinct entries, and the maps of a minimal resolution of ``R/I``: all, or the first
    ``length``.

    A map is given by the row, the column and the number of each entry that is not 0. In place of
    the first stands the matrix that gives it from the generators, which is far smaller. The maps
    are read from Singular's text, since Sage would make each column a dense vector.
    """
    opt["red_sb"] = opt["red_tail"] = False  # reduced tails would take half of the time
    ring = ideal.ring()
    read = reader(ideal.ring())
    if length is None:
        found, ranks = _resolve(ideal, call("std", ideal), maps=True)
    else:
        found, ranks = _resolve_first(ring, call("std", ideal), length, maps=True)
    first_size, *later_sizes = totals_of(ranks)
    columns = (text for text in call("string", found, ring=ring).split(",") if text.strip("0"))
    numbers: defaultdict[Any, int] = defaultdict(lambda: len(numbers))
    first = ring.ideal([read(text) for text in islice(columns, first_size)])
    with opt_ctx(deg_bound=max(map(degree_of, first.gens()))):
        change = call("lift", ideal, first, ring=ring).dict()
    maps = [[(i, j, numbers[f]) for (i, j), f in change.items()]]
    for size in later_sizes:
        own = enumerate(islice(columns, size))
        maps.append([(i, j, numbers[text]) for j, column in own for i, text in _entries(column)])
    entries = [read(f) if isinstance(f, str) else f for f in numbers]
    return entries, [np.array(triples).T for triples in maps]
