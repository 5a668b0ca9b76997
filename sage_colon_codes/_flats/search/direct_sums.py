"""The search for the lightest words of a direct sum, or of a coset of it, summand by summand."""

from collections.abc import Callable
from contextlib import suppress
from math import prod

import numpy as np

from ..._common.arrays.arithmetic import Arithmetic
from ..._common.counting import COUNTLESS
from ..._common.runtime import switch
from ..._common.runtime.refusals import require
from ..._common.types import Array
from ...errors import TooLargeError
from .found import Goal
from .search import Search, SearchContext
from .summands import Summand

#: Runs a search to its end.
Finish = Callable[[Search], None]


def splits(search: Search) -> bool:
    """
    Return whether this search is done in the summands of the code.

    Zero columns alone are no reason for that: they do not slow a search.
    """
    if search.found.goal not in (Goal.WEIGHT, Goal.LIGHTEST):
        return False
    summands = [] if search.context.excluded else search.context.structure.summands
    return sum(len(summand.columns) for summand in summands) > 1


def search_summands(search: Search, finish: Finish) -> None:
    """Complete a search in a direct sum by one search, run by ``finish``, in each summand."""
    switch.ran["summands"] += 1
    if search.in_coset:
        _lightest_errors(search, finish)
    else:
        _lightest_codewords(search, finish)


# Codewords


def _add_to_each_copy(search: Search, summand: Summand, words: Array | None) -> None:
    """
    Add words of a summand to the search in the direct sum, on the columns of each copy of the
    summand.
    """
    if words is None:
        return
    cover = search.context.cover
    copies = summand.columns if search.found.goal is Goal.LIGHTEST else summand.columns[:1]
    if len(words) > 1:
        require("listing the words", "max_entries", len(words) * cover.n)
    for columns in copies:
        embedded = cover.arith.zeros((len(words), cover.n + 1))
        embedded[:, columns] = words[:, :-1]
        search.found.add(embedded, search.meter)


def _search_summand(
    search: Search, summand: Summand, context: SearchContext, goal: Goal, finish: Finish
) -> None:
    """Search one summand as far as the sum's best word makes it necessary, and take its words."""
    if context.bounds[-1].lower > search.found.radius:
        return
    inner = Search(context, None, goal, search.found.radius, search.meter, search.spend_all)
    try:
        finish(inner)
        _add_to_each_copy(search, summand, inner.proof.answer().rows())
    finally:
        if context.lightest is not None:
            _add_to_each_copy(search, summand, context.lightest[None])


def _lightest_codewords(search: Search, finish: Finish) -> None:
    """Find the lightest codewords of a direct sum: first the least weight, and then any list."""
    context = search.context
    for rows in context.cover[0].basis():  # these are all the words of the summands of dimension 1
        search.found.add(rows)
    larger = [(s, own) for s, own in context.summands if s.generator.nrows() > 1]
    try:
        for done, (summand, own) in enumerate(larger):
            if search.spend_all:  # each summand gets an equal part of the steps that are left
                share = search.meter.left / (len(larger) - done)
                with suppress(TooLargeError), search.meter.within(share):
                    _search_summand(search, summand, own, Goal.WEIGHT, finish)
            else:
                _search_summand(search, summand, own, Goal.WEIGHT, finish)
        if search.found.goal is Goal.LIGHTEST:
            for summand, own in larger:
                _search_summand(search, summand, own, Goal.LIGHTEST, finish)
            search.proof.by_summands(search.found.radius)
    finally:
        if larger:
            search.proof.by_summands(min(own.bounds[-1].lower for _, own in larger) - 1)
        else:
            search.proof.by_summands(context.cover.n)


# Cosets


def _joined(arith: Arithmetic, words: Array, columns: Array, parts: Array) -> Array:
    """Return each of the ``words`` with each of the ``parts`` in place of its entries there."""
    repeated = words.repeat(len(parts), axis=0)
    tiled = np.tile(parts, (len(words), 1))
    # A word is known only up to a factor, so both are brought to one coordinate T.
    joined = arith.multiply(repeated, tiled[:, -1:])
    joined[:, columns] = arith.multiply(tiled[:, :-1], repeated[:, -1:])
    return joined


def _lightest_errors(search: Search, finish: Finish) -> None:
    """Find the lightest words of a coset of a direct sum, by decoding in each summand."""
    assert search.word is not None
    context, found = search.context, search.found
    arith = context.cover.arith
    info = context.cover[0]
    best = arith.zeros((1, info.n + 1))  # the word of the coset that vanishes on the first set
    best[0, np.append(info.outside, info.n)] = info.residual(search.word)
    reduced = best[0].copy()
    is_wrong = reduced[:-1].astype(bool)
    pending = [
        (own, columns)
        for summand, own in context.summands
        for columns in summand.columns[is_wrong[summand.columns].any(axis=1)]
    ]
    # An entry on a zero column is an error, and so is at least one in each pending summand.
    least = int(is_wrong.sum()) + sum(1 - int(is_wrong[columns].sum()) for _, columns in pending)
    ties: list[tuple[Array, Array]] = []
    try:
        for own, columns in pending:
            if least > found.radius:
                return
            radius = found.radius - least + 1 if search.is_bounded else None
            inner = Search(own, reduced[np.append(columns, -1)], found.goal, radius, search.meter)
            try:
                finish(inner)
            finally:
                least += max(inner.proof.least_weight(), 1) - 1
                if inner.found.best is not None:
                    best = _joined(arith, best, columns, inner.found.best[None])
            if (errors := inner.proof.answer().rows()) is not None and len(errors) > 1:
                ties.append((columns, errors))
        if least > found.radius:
            return
        if ties:
            count = min(prod(len(errors) for _, errors in ties), COUNTLESS)
            require("listing the words", "max_entries", count * info.n)
            for columns, errors in ties:
                best = _joined(arith, best, columns, errors)
        least += 1  # the words of that weight have been met too
    finally:
        found.add(best)
        search.proof.by_summands(least - 1)
