"""
Light words of a binary code with sparse checks, grown as *clusters* [DKP].

A word is grown column by column. Take the first check that is not met, and branch on its columns,
banning the earlier ones in the later branches. Drop a state whose syndrome weighs more than the
columns still to come can clear, or which is not in a table of the last ones. That meets every
minimal word. One first column for each orbit of the code's symmetries meets one image of each.
"""

from collections.abc import Iterator
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from ...._common import costs
from ...._common.arrays.bits import blocks, pack_rows, runs, within
from ...._common.costs.rounds import Round
from ...._common.costs.sparse import Measured
from ...._common.counting import BYTE_BITS, WORD_BITS
from ...._common.runtime.meter import Meter
from ...._common.types import Array
from ...._common.versions import count_bits
from ..found import Found
from ..proof import Coverage, Proof
from ..rounds import Rounds, Run
from ..search import Search
from .tanner import TannerGraph, places_of

_WORD_BYTES = WORD_BITS // BYTE_BITS


class _States(NamedTuple):
    """Clusters of one size, a row for each."""

    syndromes: Array  # the checks that it does not meet, packed
    banned: Array  # the columns that it has taken or may not take, packed
    columns: Array  # those that it has taken

    def part(self, chosen: slice) -> "_States":
        """Return a copy of some of the states, which does not keep the other states in memory."""
        return _States(*(array[chosen].copy() for array in self))

    def words(self) -> float:
        """Return the machine words that they take."""
        return sum(array.nbytes for array in self) / _WORD_BYTES


class _Children(NamedTuple):
    """Clusters that are not built yet: each is a state with one more column."""

    parents: Array
    columns: Array

    def take(self, places: Array) -> "_Children":
        """Return the children at these places."""
        return _Children(self.parents.take(places), self.columns.take(places))


def _first_unmet_check(syndromes: Array) -> Array:
    """Return the lowest bit that is set in each packed syndrome, none of which is 0."""
    word = syndromes.astype(bool).argmax(axis=1)
    bits = syndromes.take(np.arange(len(word)) * syndromes.shape[1] + word)
    zeros_below = count_bits(~bits & (bits - np.uint64(1)))
    return np.asarray(WORD_BITS * word + zeros_below)


def _folded(syndromes: Array, words: int) -> Array:
    """Add up each syndrome's machine words to this many, one row each. It gets no heavier."""
    folded = syndromes[:, :words].T.copy()
    for word in range(words, syndromes.shape[1]):
        folded[word % words] ^= syndromes[:, word]
    return folded


def _tightest_first(graph: TannerGraph, syndrome: Array) -> Array:
    """Order the checks by the most that one of their columns gains: a dead end then shows soon."""
    rows, columns = graph.edges
    gains = np.bincount(columns, 2 * syndrome[rows] - 1, graph.n).astype(int)
    best = np.full(len(syndrome), -graph.n)
    np.maximum.at(best, rows, gains[columns])
    return best.argsort(kind="stable")


class Clusters:
    """The clusters of the codewords, or of the errors with the syndrome of ``word``."""

    def __init__(self, graph: TannerGraph, word: Array | None, orbits: Array | None) -> None:
        self.orbits = orbits
        self._in_coset = word is not None
        self._degree = graph.degree
        checks = graph.checks
        syndrome = np.zeros(len(graph.checks), bool)
        if word is not None:
            syndrome = np.asarray(checks[:, word[:-1].astype(bool)].sum(axis=1) % 2 == 1)
            rows = _tightest_first(graph, syndrome)
            checks = checks[rows]
            syndrome = syndrome[rows]
        # The columns are renumbered so that those of an orbit come together, its least one first.
        self._order = np.arange(graph.n)
        if orbits is not None:
            self._order = orbits.argsort(kind="stable")
            checks = checks[:, self._order]
        starts, firsts = graph.first_columns(orbits)
        self._starts = pack_rows(starts[None, self._order])
        self._firsts = np.flatnonzero(firsts[self._order]).astype(np.int32)

        self._syndrome = pack_rows(syndrome[None])
        self._checks = pack_rows(checks)
        self._columns = pack_rows(checks.T)
        self._folded_columns = _folded(self._columns, costs.sparse.FOLDED_WORDS)
        self._further = pack_rows(graph.further[:, self._order].T) if len(graph.further) else None
        # The columns on each check are one run of ``_members``.
        rows, self._members = places_of(checks)
        self._counts = np.bincount(rows, minlength=len(checks))
        self._first_members = self._counts.cumsum() - self._counts
        # A linear hash of syndromes: that of a cluster is the sum of those of its columns.
        keys = np.random.default_rng(0).integers(2 ** (WORD_BITS - 2), size=len(checks))
        self._hash = np.bitwise_xor.reduce(keys[syndrome])
        self._hashes = np.zeros(graph.n, int)
        np.bitwise_xor.at(self._hashes, self._members, keys[rows])

    @cached_property
    def _endings(self) -> list[Array]:
        """Tables with the hashes of the syndromes of up to one column and, if few, of up to two."""
        hashes = np.append(0, self._hashes)
        count = len(hashes)
        single = np.zeros(1 << (costs.sparse.SLOTS_PER_COLUMN * count).bit_length(), bool)
        single[hashes & (len(single) - 1)] = True
        if count**2 > costs.sparse.MOST_PAIRS:
            return [single]
        double = np.zeros(1 << (costs.sparse.SLOTS_PER_PAIR * count**2).bit_length(), bool)
        slots = hashes & (len(double) - 1)
        for i in range(count):
            double[slots[i] ^ slots[i:]] = True
        return [single, double]

    @cached_property
    def _up_to(self) -> Array:
        """For each column, the packed set of the columns up to and including it."""
        word, bit = np.divmod(np.arange(len(self._order))[:, None], WORD_BITS)
        places = np.arange(self._checks.shape[1])
        full = np.uint64(2**WORD_BITS - 1)
        partly_full = full >> (WORD_BITS - 1 - bit).astype(np.uint64)
        return np.where(places == word, partly_full, (places < word) * full)

    def __getstate__(self) -> dict[str, Any]:
        """
        Return the state without the large tables, which are quicker to build in a worker than to
        send.
        """
        large = "_up_to", "_endings"
        return {name: value for name, value in vars(self).items() if name not in large}

    def _roots(self) -> _States:
        """Return the empty error; or each first column, with the earlier starts banned."""
        if self._in_coset:
            return _States(self._syndrome, np.zeros_like(self._starts), np.zeros((1, 0), np.int32))
        firsts = self._firsts
        return _States(self._columns[firsts], self._starts & self._up_to[firsts], firsts[:, None])

    def grow(self, weight: int, found: Found, proof: Proof, meter: Meter) -> Iterator[None]:
        """Grow all clusters up to this weight, pausing after each task, and tell the proof."""
        memory = costs.sparse.WAITING_WORDS
        steps = costs.sparse.SHARE_OF_TASK * costs.work.TASK
        roots = self._unfinished(self._roots(), found, meter)
        stacks = [self._advance([roots], weight, steps, memory, found, meter)[1]]
        if meter.executor:
            count = min(meter.window, costs.sparse.MOST_STACKS)
            steps = costs.work.TASK
            stacks = [[s.part(slice(i, None, count)) for s in stacks[0]] for i in range(count)]
        while stacks := list(filter(None, stacks)):
            yield
            share = weight, steps, memory / len(stacks)
            tasks = [(self._advance, (stack, *share, found.blank())) for stack in stacks]
            stacks = []
            for theirs, stack in meter.results(tasks):
                found.merge(theirs)
                stacks.append(stack)
        proof.by_clusters(weight, up_to_symmetry=self.orbits is not None)

    def _advance(
        self,
        stack: list[_States],
        weight: int,
        steps: float,
        memory: float,
        found: Found,
        meter: Meter,
    ) -> tuple[Found, list[_States]]:
        """
        Grow the states on a stack depth first, for about these steps, and return the words and the
        new stack.
        """
        end = meter.spent + steps
        branches = int(self._counts.max())
        held = sum(states.words() for states in stack)
        while stack and meter.spent < end:
            states = stack.pop()
            count, size = states.columns.shape
            columns_left = min(weight, found.radius) - size - 1  # after the one that comes now
            held -= states.words()
            if columns_left < 0 or not count:
                continue
            each = int(states.words() / count)
            free = memory - held - states.words()
            block = costs.sparse.states_per_block(each, branches, free, memory, columns_left + 1)
            if count > block:
                held += states.words()
                stack += map(states.part, reversed(list(blocks(count, 1, block))))
                states = stack.pop()
                held -= states.words()
            stack.append(self._unfinished(self._grown(states, columns_left, meter), found, meter))
            held += stack[-1].words()
        return found, stack

    def _grown(self, states: _States, columns_left: int, meter: Meter) -> _States:
        """Add one column to each state, in each way that so many more could still complete."""
        checks = _first_unmet_check(states.syndromes)  # A minimal word has another column there.
        tried = self._columns_on(checks)
        children = self._that_may_be_cleared(states, tried, columns_left)
        children = self._not_banned(states, children)  # So each support is grown once.
        syndromes = states.syndromes.take(children.parents, axis=0)
        syndromes ^= self._columns.take(children.columns, axis=0)
        if syndromes.shape[1] > len(self._folded_columns):  # folding may have hidden some weight
            weights = np.einsum("ij->i", count_bits(syndromes), dtype=np.int32)
            light = within(weights, columns_left * self._degree)
            children = children.take(light)
            syndromes = syndromes[light]
        grown = self._built(states, children, checks, syndromes)
        meter.spend(
            costs.sparse.GROWING(
                tried=len(tried.columns),
                kept=len(syndromes),
                words=syndromes.size + grown.banned.size,
                columns=grown.columns.size,
            )
        )
        return grown

    def _columns_on(self, checks: Array) -> _Children:
        """Return each state with each column of its check."""
        parents, places = runs(self._first_members.take(checks), self._counts.take(checks))
        return _Children(parents, self._members.take(places))

    def _that_may_be_cleared(
        self, states: _States, children: _Children, columns_left: int
    ) -> _Children:
        """Drop children whose syndromes are surely no sum of so many columns."""
        parents, columns = children
        if 0 < columns_left <= len(self._endings):
            table = self._endings[columns_left - 1]
            hashes = np.full(len(states.columns), self._hash)
            hashes = reduce(np.bitwise_xor, self._hashes.take(states.columns.T), hashes)
            slots = (hashes.take(parents) ^ self._hashes.take(columns)) & (len(table) - 1)
            return children.take(np.flatnonzero(table.take(slots)))
        folded = _folded(states.syndromes, len(self._folded_columns)).take(parents, axis=1)
        folded ^= self._folded_columns.take(columns, axis=1)
        weights = reduce(np.add, count_bits(folded))  # should it wrap, fewer are dropped
        return children.take(within(weights, columns_left * self._degree))

    def _not_banned(self, states: _States, children: _Children) -> _Children:
        """Drop children whose column their parent has taken, or has left to an earlier branch."""
        octets = states.banned.view(np.uint8)
        parents, columns = children
        octet = octets.take(parents * octets.shape[1] + (columns >> 3))
        is_banned = octet >> (columns & (BYTE_BITS - 1)).astype(np.uint8) & 1
        return children.take(np.flatnonzero(is_banned == 0))

    def _built(
        self, states: _States, children: _Children, checks: Array, syndromes: Array
    ) -> _States:
        """Return children as states. Each bans the columns of its check up to its own."""
        parents, columns = children
        banned = self._checks.take(checks.take(parents), axis=0) & self._up_to.take(columns, axis=0)
        banned |= states.banned.take(parents, axis=0)
        taken = np.empty((len(columns), states.columns.shape[1] + 1), np.int32)
        taken[:, :-1] = states.columns.take(parents, axis=0)
        taken[:, -1] = columns
        return _States(syndromes, banned, taken)

    def _unfinished(self, states: _States, found: Found, meter: Meter) -> _States:
        """Add the states that meet all checks to the words found, and return the others."""
        unmet = reduce(np.bitwise_or, states.syndromes.T)
        if unmet.all():
            return states
        supports = states.columns[unmet == 0]
        n = len(self._order)
        if self._further is not None:  # most lie in the subcode, and are not worth building
            supports = supports[np.bitwise_xor.reduce(self._further[supports], axis=1).any(axis=1)]
        for block in blocks(len(supports), n):
            words = np.zeros((len(supports[block]), n + 1), np.int8)
            words[np.arange(len(words))[:, None], self._order[supports[block]]] = 1
            words[:, -1] = self._in_coset
            found.add(words, meter)
        return _States(*(array.compress(unmet != 0, axis=0) for array in states))


class ClusterRounds(Rounds):
    """Rounds of clusters for rising weights. The last two rounds forecast the cost of the next."""

    def __init__(self, search: Search, graph: TannerGraph) -> None:
        super().__init__("clusters", search)
        self._graph = graph
        self._clusters: Clusters | None = None
        self._past: list[Measured] = []

    def _orbits(self) -> Array | None:
        """Return the orbits of the columns, if they are known and one image of a word will do."""
        if self._proof.accepts(Coverage.ONE_IMAGE_OF_EACH_MINIMAL_CODEWORD):
            return self._graph.orbits
        return None

    def _count_firsts(self, orbits: Array | None) -> int:
        """Return from how many first columns the clusters grow, given these orbits."""
        return int(self._graph.first_columns(orbits)[1].sum())

    def _rounds_so_far(self) -> list[Measured]:
        """
        Return the costs of the past rounds, and of the open round at no less than its steps so far.
        """
        if self._run is None or self._clusters is None or not self._past:
            return self._past
        weight = self._open.weight
        taken = self._open_steps() / self._count_firsts(self._clusters.orbits)
        expected = costs.sparse.extrapolate(self._past, weight)
        return [*self._past, Measured(weight, max(taken, expected))]

    def forecast(self, weight: int) -> Round:
        """Extrapolate the cost of a round from the rounds so far; before any, price the set-up."""
        if not self._past:
            return Round(weight, self._graph.setup)
        each = costs.sparse.extrapolate(self._rounds_so_far(), weight)
        return Round(weight, self._count_firsts(self._orbits()) * each)

    def _next_round(self) -> Round | None:
        """Choose the first open round; but begin with weight 1, whose cost is only the set-up."""
        weight = max(self._proof.lower, self._past[-1].weight + 1) if self._past else 1
        return self.forecast(weight) if weight <= self._proof.goal() else None

    def close(self) -> None:
        """Drop the open round, which another method has overtaken, and keep what it has shown."""
        self._past = self._rounds_so_far()
        super().close()

    def _share(self, weight: int) -> float:
        """Claim most turns if clusters are forecast to beat the levels a few weights ahead."""
        policy = costs.sparse
        ahead = max(weight, self._proof.lower) + policy.LOOK_AHEAD
        ahead = self._proof.at_most(min(self._proof.goal(), ahead))
        is_better = self.forecast(ahead).steps < self._search.planner.estimate(ahead)
        return policy.SHARE_WHEN_BETTER if is_better else policy.SHARE_WHEN_WORSE

    def _start(self, chosen: Round) -> Run:
        """Grow the clusters up to the round's weight, with the symmetries that are known by now."""
        search = self._search
        orbits = self._orbits()
        if self._clusters is None:
            self.meter.spend(self._graph.setup)
        if self._clusters is None or self._clusters.orbits is not orbits:
            self._clusters = Clusters(self._graph, search.word, orbits)
        steps = 0.0
        before = self.meter.spent
        for _ in self._clusters.grow(chosen.weight, search.found, self._proof, self.meter):
            steps += self.meter.spent - before
            yield
            before = self.meter.spent  # other methods have had turns meanwhile
        steps = max(steps + self.meter.spent - before, costs.sparse.GROWING())
        self._past.append(Measured(chosen.weight, steps / self._count_firsts(orbits)))
