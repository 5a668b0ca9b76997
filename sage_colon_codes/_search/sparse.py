"""
Light words of a binary code with sparse checks.

*Clusters* [DKP]: a word is grown column by column. Take the first check that is not met, and branch
on its columns, banning the earlier ones in the later branches. Drop a state whose syndrome weighs
more than the columns still to come can clear, or which is not in a table of the last ones.
One first column for each orbit of the Tanner graph's automorphisms is enough.

*Cycles*: if no column has more than two entries, the columns are the edges of a graph on the checks
and one more vertex. The lightest word is then the shortest cycle outside the subcode.
"""

from collections import deque
from collections.abc import Generator, Iterator
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF

from .._arrays.arithmetic import arithmetic, encode_matrix
from .._arrays.bits import SCATTER, tiles, within
from .._support import switch
from .._support.inputs import as_matrix
from .._support.meter import PIECE, Meter
from .._support.types import Array, Matrix
from .._support.versions import count_bits
from .found import Found, Subcode

_DENSITY = 0.25  # up to which checks are worth a try
_CHILDREN, _WORDS = 2**15, 2**21  # to make at once, and the machine words in them
_STACK = 2**23  # machine words in all states that wait
_MOST_PAIRS = 2**23  # of columns, for a table
_FOLDED = 3  # words of a syndrome that a first test looks at
_MOST_STACKS = 16  # for the workers of an executor


def _packed(flags: Array) -> Array:
    """Pack each row of flags into machine words, the first flag into the lowest bit."""
    packed = np.zeros((len(flags), -(-flags.shape[1] // 64) * 8), np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view("<u8")


def _places(flags: Array) -> tuple[Array, Array]:
    """Return what ``nonzero`` does, many times sooner."""
    return np.divmod(np.flatnonzero(flags), flags.shape[1])


def _folded(syndromes: Array) -> Array:
    """Add the words of each syndrome up to a few, which cannot make it heavier."""
    folded = syndromes[:, :_FOLDED].T.copy()
    for word in range(_FOLDED, syndromes.shape[1]):
        folded[word % _FOLDED] ^= syndromes[:, word]
    return folded


class TannerGraph:
    """The ``checks`` of a code as flags, and the ``further`` ones of a subcode, if there is one."""

    def __init__(self, checks: Array, excluded: Subcode | None) -> None:
        self.checks, (m, self.n) = checks, checks.shape
        self.further = np.zeros((excluded.checks.shape[1] if excluded else 0, self.n), bool)
        if excluded:
            self.further[:, excluded.places] = excluded.checks.T
        #: Every wanted codeword has one of these columns.
        self.starts = np.asarray(self.further.any(axis=0)) if excluded else np.ones(self.n, bool)
        self.edges = _places(checks)
        self.degree = int(np.bincount(self.edges[1]).max())
        self.is_graphic = self.degree <= 2 and switch.bias("cycles") <= 1
        self.setup = 10**6 + 5.0 * m * self.n
        self.orbits: Array | None = None
        self._examined = False

    @staticmethod
    def of(checks: Matrix, excluded: Subcode | None) -> "TannerGraph | None":
        if checks is None or checks.base_ring() is not GF(2) or checks.is_zero():
            return None
        flags = encode_matrix(arithmetic(GF(2)), checks).view(bool)
        sparse = np.count_nonzero(flags) * switch.bias("clusters") <= _DENSITY * flags.size
        return TannerGraph(flags, excluded) if sparse else None

    def look_for_symmetries(self) -> Iterator[float]:
        """
        Find orbits of the columns under permutations that keep the code and the subcode.

        Two columns with equal ``_labels`` propose one, which is then verified. Some may be missed.
        Sage's search misses none, but cannot be paused, and is slow on random regular graphs.
        """
        if self._examined:
            return
        yield 4 * self.setup
        both, least = np.vstack([self.checks, self.further]), np.arange(self.n)
        spaces = [as_matrix(flags, GF(2)) for flags in (self.checks, both)]
        seen, moves = dict[int, int](), []
        for j in (j for j in range(self.n) if least[j] == j):
            labels = yield from self._labels(j)
            if (alike := seen.setdefault(hash(np.sort(labels).tobytes()), j)) == j:
                continue
            move = np.empty(self.n, int)
            move[(yield from self._labels(alike)).argsort()] = labels.argsort()
            yield 4 * self.setup
            if all(
                s.stack(s.matrix_from_columns(move.tolist())).rank() == s.rank() for s in spaces
            ):
                moves.append(move)
                while (least != (lower := np.min([least, *least[moves]], axis=0))).any():
                    least[:] = lower
        self.orbits, self._examined = least if moves else None, True

    def _labels(self, first: int) -> Generator[float, None, Array]:
        """Single out columns, and hash each vertex with its neighbors, until all columns differ."""
        (rows, columns), labels, count = self.edges, np.zeros(self.n), 1

        def hashed(sums: Array) -> Array:
            key = sums.astype(np.uint64) * SCATTER
            return np.asarray(
                ((key ^ key >> np.uint64(29)) * SCATTER >> np.uint64(28)).astype(float)
            )

        while count < self.n:
            labels[first], before = labels[first] + count, 0
            while before < count < self.n:
                yield 10**5 + 30 * len(rows) + 100 * self.n
                theirs = hashed(np.bincount(rows, labels[columns]))
                labels = hashed(3 * labels + np.bincount(columns, theirs[rows], self.n))
                _, firsts, sizes = np.unique(labels, return_index=True, return_counts=True)
                before, count = count, len(firsts)
            first = firsts[sizes.argmax()]
        return labels

    def first_columns(self, orbits: Array | None) -> tuple[Array, Array]:
        """Flag columns of which each wanted codeword has one, and one for each of their orbits."""
        if orbits is None:
            return self.starts, self.starts
        starts = np.isin(orbits, orbits[self.starts])
        return starts, starts & (orbits == np.arange(self.n))


class _States(NamedTuple):
    """Clusters of one size, a row for each."""

    syndromes: Array
    banned: Array  # the columns that it has taken or may not take, packed
    columns: Array  # those that it has taken

    def part(self, chosen: slice) -> "_States":
        return _States(*(array[chosen].copy() for array in self))


class Clusters:
    """The clusters of the codewords, or of the errors with the syndrome of ``word``."""

    def __init__(self, graph: TannerGraph, word: Array | None, orbits: Array | None) -> None:
        checks, n, (starts, firsts) = graph.checks, graph.n, graph.first_columns(orbits)
        self.orbits, self._in_coset, self._degree = orbits, word is not None, graph.degree
        # The columns of an orbit come together, its least one first.
        self._order = np.arange(n) if orbits is None else orbits.argsort(kind="stable")
        syndrome = np.zeros(len(checks), bool)
        if word is not None:
            # A check that no column clears with much gain comes first: a dead end then shows soon.
            syndrome = np.asarray(checks[:, word[:-1].astype(bool)].sum(axis=1) % 2 == 1)
            rows, columns = graph.edges
            gains, best = np.bincount(columns, 2 * syndrome[rows] - 1, n), np.full(len(checks), -n)
            np.maximum.at(best, rows, gains[columns].astype(int))
            checks, syndrome = (x[best.argsort(kind="stable")] for x in (checks, syndrome))
        checks = checks if orbits is None else checks[:, self._order]
        self._syndrome, self._columns = _packed(syndrome[None]), _packed(checks.T)
        self._further = _packed(graph.further[:, self._order].T) if len(graph.further) else None
        self._folded, self._checks = _folded(self._columns), _packed(checks)
        self._starts = _packed(starts[None, self._order])
        self._firsts = np.flatnonzero(firsts[self._order])
        rows, self._members = _places(checks)
        self._counts = np.bincount(rows, minlength=len(checks))
        self._ends = self._counts.cumsum()
        keys = np.random.default_rng(0).integers(2**62, size=len(checks))  # for a linear hash
        self._hash, self._hashes = np.bitwise_xor.reduce(keys[syndrome]), np.zeros(n, int)
        np.bitwise_xor.at(self._hashes, self._members, keys[rows])

    @cached_property
    def _endings(self) -> list[Array]:
        """Tables with the hashes of the syndromes of up to one column, and of up to two."""
        tables, n = [], len(self._order) + 1
        for slots, rows in [(32 * n, 1), (2 * n * n, n)][: 1 + (n * n <= _MOST_PAIRS)]:
            tables.append(np.zeros(1 << slots.bit_length(), bool))
            hashes = np.append(0, self._hashes) & len(tables[-1]) - 1
            for i in range(rows):
                tables[-1][hashes[i] ^ hashes[i:]] = True
        return tables

    @cached_property
    def _up_to(self) -> Array:
        """For each column, the packed set of those up to it."""
        words, bits = np.divmod(np.arange(len(self._order))[:, None], 64)
        places, full = np.arange(self._checks.shape[1]), np.uint64(2**64 - 1)
        return np.where(
            places == words, full >> (63 - bits).astype(np.uint64), (places < words) * full
        )

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in vars(self).items() if name not in ("_up_to", "_endings")
        }

    def grow(self, weight: int, found: Found, meter: Meter) -> Iterator[bool]:
        """Add every minimal word up to this weight, and pause after each piece of work."""
        root = _States(self._syndrome, np.zeros_like(self._starts), np.zeros((1, 0), np.int32))
        if not self._in_coset:
            firsts = self._firsts.astype(np.int32)
            root = _States(
                self._columns[firsts], self._starts & self._up_to[firsts], firsts[:, None]
            )
        stacks = [[self._settled(root, found, meter)]]
        stacks[0] = self._advance(stacks[0], weight, PIECE / 10, _STACK, found, meter)[1]
        if meter.executor and (count := min(meter.window, _MOST_STACKS)):
            stacks = [[s.part(slice(i, None, count)) for s in stacks[0]] for i in range(count)]
        while stacks := list(filter(None, stacks)):
            yield True
            steps = PIECE if meter.executor else PIECE / 10
            share = weight, steps, _STACK / len(stacks)
            pieces = [(self._advance, (stack, *share, found.blank())) for stack in stacks]
            stacks = []
            for theirs, stack in meter.results(pieces):
                found.merge(theirs)
                stacks.append(stack)

    def _advance(
        self,
        stack: list[_States],
        weight: int,
        steps: float,
        memory: float,
        found: Found,
        meter: Meter,
    ) -> tuple[Found, list[_States]]:
        """Go depth first for about these steps."""
        end = meter.spent + steps
        while stack and meter.spent < end:
            states = stack.pop()
            rest = min(weight, found.radius) - states.columns.shape[1] - 1
            size = 8 + self._checks.shape[1] + self._columns.shape[1] + states.columns.shape[1] // 2
            free = memory - sum(array.nbytes for held in (*stack, states) for array in held) / 8
            room = max(free - memory / 2, free / (max(rest, 0) + 1), 0)
            block = int(min(min(room, _WORDS) / size, _CHILDREN) / self._counts.max() + 1)
            if len(states.columns) > block:
                stack.append(states.part(slice(block, None)))
                states = states.part(slice(block))
            if rest >= 0 and len(states.columns):
                stack.append(self._settled(self._children(states, rest, meter), found, meter))
        return found, stack

    def _children(self, states: _States, rest: int, meter: Meter) -> _States:
        """Add one column to each state, so that ``rest`` more could still clear the syndrome."""
        syndromes, banned, taken = states
        each, word = np.arange(len(taken)), syndromes.astype(bool).argmax(axis=1)
        bits, most = syndromes.take(each * syndromes.shape[1] + word), rest * self._degree
        check = 64 * word + count_bits(~bits & (bits - np.uint64(1)))
        counts = self._counts.take(check)
        parents = each.repeat(counts)
        places = (self._ends.take(check) - counts.cumsum()).take(parents)
        columns = self._members.take(places + np.arange(len(places)))
        if 0 < rest <= len(self._endings):
            table, first = self._endings[rest - 1], np.full(len(taken), self._hash)
            hashes = reduce(np.bitwise_xor, self._hashes.take(taken.T), first).take(parents)
            kept = np.flatnonzero(
                table.take((hashes ^ self._hashes.take(columns)) & len(table) - 1)
            )
        else:
            folded = _folded(syndromes).take(parents, axis=1) ^ self._folded.take(columns, axis=1)
            kept = within(reduce(np.add, count_bits(folded)), most)
        parents, columns = parents.take(kept), columns.take(kept)
        bans = banned.view(np.uint8).take(parents * 8 * banned.shape[1] + (columns >> 3))
        kept = np.flatnonzero(bans >> (columns & 7).astype(np.uint8) & 1 == 0)
        parents, columns = parents.take(kept), columns.take(kept)
        syndromes = syndromes.take(parents, axis=0) ^ self._columns.take(columns, axis=0)
        if syndromes.shape[1] > _FOLDED:
            kept = within(np.einsum("ij->i", count_bits(syndromes), dtype=np.int32), most)
            parents, columns, syndromes = parents.take(kept), columns.take(kept), syndromes[kept]
        earlier = self._checks.take(check.take(parents), axis=0) & self._up_to.take(columns, axis=0)
        earlier |= banned.take(parents, axis=0)
        grown = np.empty((len(columns), taken.shape[1] + 1), np.int32)
        grown[:, :-1], grown[:, -1] = taken.take(parents, axis=0), columns
        meter.spend(
            10**5
            + 20 * len(places)
            + 4 * (syndromes.size + earlier.size)
            + 40 * len(grown)
            + 2 * grown.size
        )
        return _States(syndromes, earlier, grown)

    def _settled(self, states: _States, found: Found, meter: Meter) -> _States:
        """Add the states that meet all checks to the words found, and return the others."""
        unmet = reduce(np.bitwise_or, states.syndromes.T)
        if unmet.all():
            return states
        supports, n = states.columns[unmet == 0], len(self._order)
        if self._further is not None:  # most lie in the subcode, and are not worth building
            supports = supports[np.bitwise_xor.reduce(self._further[supports], axis=1).any(axis=1)]
        for block, _ in tiles(len(supports), 1, 2**20 // n + 1):
            words = np.zeros((len(supports[block]), n + 1), np.int8)
            words[np.arange(len(words))[:, None], self._order[supports[block]]] = 1
            words[:, -1] = self._in_coset
            found.add(words, meter)
        return _States(*(array.compress(unmet != 0, axis=0) for array in states))


def shortest_cycles(graph: TannerGraph, found: Found) -> Iterator[float]:
    """Add wanted cycles until none is left. Yield the steps that each tree has taken."""
    (m, n), everything = graph.checks.shape, not len(graph.further)
    yield graph.setup
    ends: list[list[int]] = [[] for _ in range(n)]
    for i, j in zip(*(side.tolist() for side in graph.edges), strict=True):
        ends[j].append(i)
    neighbors: list[list[tuple[int, int]]] = [[] for _ in range(m + 1)]
    for j, (u, v, *_) in enumerate([*pair, m, m] for pair in ends):
        # An edge is its own bit, below the bits of the further checks that it meets.
        label = int.from_bytes(np.packbits(graph.further[:, j]).tobytes(), "little") << n | 1 << j
        neighbors[u].append((v, label))
        neighbors[v].append((u, label))
    done: set[int] = set()
    for root in dict.fromkeys([*ends[j], m][0] for j in np.flatnonzero(graph.starts)):
        tree, queue = {root: (0, 0)}, deque([root])
        while queue and 2 * tree[queue[0]][0] < found.radius:
            depth, path = tree[u := queue.popleft()]
            for v, label in neighbors[u]:
                if v not in tree:
                    if v not in done:  # the cycles through an earlier root have been seen
                        tree[v] = depth + 1, path ^ label
                        queue.append(v)
                elif depth + tree[v][0] < found.radius:
                    cycle = path ^ label ^ tree[v][1]
                    if cycle if everything else cycle >> n:
                        raw = (cycle % 2**n).to_bytes(n // 8 + 1, "little")
                        word = np.unpackbits(np.frombuffer(raw, np.uint8), bitorder="little")
                        found.add(word[None, : n + 1].astype(np.int8))
        done.add(root)
        yield 10**4 + (len(tree) - len(queue)) * (n / m + 1) * (600 + n / 10)
