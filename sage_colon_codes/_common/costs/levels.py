"""The cost of each way through a level: the words that have one weight on an information set."""

from functools import lru_cache
from math import comb, inf, log
from typing import NamedTuple

from ..counting import (
    BYTE_BITS,
    COUNTLESS,
    WORD_BITS,
    chance_of_split,
    count_patterns,
    divide_up,
    machine_words,
)
from . import work
from .rates import Rates

# Building and keeping words

#: A word is weighed and packed; with a subcode, its ``checks`` are evaluated by a quick product.
ADDING = Rates(start=10_000, words=100, entries=4, checks=1 / 6)
#: A word is only counted. Before that it was found, and each of its rows was looked up and added.
TALLYING = Rates(start=30_000, words=30, entries=2)
ROW_OF_WORD = Rates(start=60, entries=0.5)
#: The images of words under a shift, and how many entries of them to make at once.
SHIFTING = Rates(entries=4)
SHIFTED_BLOCK = 2**22
#: Repeats are dropped from a list that has grown by this share since the last time.
LIST_GROWTH = 0.25
#: The supports of light words are kept for the next question, up to this many machine words.
KEPT_SUPPORTS = 2**20
#: A word is built from its rows: ``terms`` and ``entries`` are counted at the field's price.
GATHERING = Rates(start=30_000, terms=5, entries=0.5)
#: The rows of a combination are found from its rank.
UNRANKING = Rates(rows=15_000, entries=40)
#: For each machine word of two packed words that are compared, and for each call on a bit plane.
COMPARING = Rates(pairs=0.4, plane_pairs=0.5, planes=3000)
#: A combination of rows is a shorter one plus a row: as planes in characteristic 2, or by entries.
SUMMING_PLANES = Rates(start=15, words=3)
SUMMING_ENTRIES = Rates(start=40, entries=0.5, bits=1)

#: Bytes of a table that stays with its information set, for the next word.
KEPT_BYTES = 2**20
#: Bytes of the first levels, which are quicker to scan than to plan for.
OPENING_BYTES = 2**15
#: The most bytes in a table of the sums of fewer rows.
SUMS_BYTES = 2**23
#: The most bytes in the table of all tails.
TAILS_BYTES = 2**25
#: A table of shorter sums pays if it has at most this many entries for each use.
SUMS_PER_USE = 64
#: Bytes of all multiples of the rows, beyond which a field is too large to try every value.
MULTIPLES_BYTES = 2**23
#: The same for a code that has more columns than multiples, where solving for values is no help.
MULTIPLES_BYTES_IF_LONG = 2**26
#: The entries that a row counts for beyond its own, in indices and padding.
ROW_OVERHEAD = 32
#: Machine words in one list of packed combinations, and combinations to add at once as planes.
PACKED_WORDS = 2**20
PLANES_BLOCK = 2**15
#: Of two random words that may differ in ``d`` places, about ``d / 16`` machine words are compared.
DIFFERENCES_PER_WORD = 16


class Shape(NamedTuple):
    """The sizes of a code and of its field, on which the cost of a level depends."""

    k: int  # columns inside the information set
    width: int  # columns outside it
    values: int  # non-zero elements of the field, or 0 if it is infinite
    bits: int  # of an entry, or 0 if entries cannot be packed
    p: int  # the characteristic
    degree: int  # digits of an entry in base p
    cost: float  # steps for an entry in a row operation

    @property
    def words(self) -> int:
        """The machine words in one bit plane of a packed word."""
        return machine_words(self.width)

    @property
    def size(self) -> int:
        """The machine words in all planes of a packed word."""
        return self.bits * self.words

    @property
    def multiples(self) -> int:
        """The bits in all multiples of the rows, each of which takes a byte while it is packed."""
        return self.k * self.values * (self.width + ROW_OVERHEAD) * self.bits

    def count(self, level: int, monic: bool = False) -> int:
        """Count the words of a level."""
        return count_patterns(self.k, level, self.values, monic)

    def bytes(self, level: int, monic: bool = False) -> int:
        """Return the size of a table of a level: each word's planes, and four bytes for a row."""
        return self.count(level, monic) * (WORD_BITS // BYTE_BITS * self.size + 4 * level)


def steps_to_tally(n: int, weight: int) -> float:
    """Estimate the steps to build and count one word, about half of whose weight is its level."""
    return TALLYING(words=1, entries=n) - TALLYING() + weight / 2 * ROW_OF_WORD(entries=n)


def allows_enumeration(shape: Shape) -> bool:
    """Return whether the field is so small that all values on a support can be enumerated."""
    most = MULTIPLES_BYTES_IF_LONG if shape.width > shape.k * shape.values else MULTIPLES_BYTES
    return bool(shape.bits) and (shape.multiples <= most or shape.values == 1)


def is_kept(shape: Shape, level: int, monic: bool, bias: float) -> bool:
    """Return whether a whole level is small enough to stay with its information set."""
    return not level or shape.bytes(level, monic) <= KEPT_BYTES / bias


def opening_levels(shape: Shape, monic: bool, bias: float) -> range:
    """Return the first levels, as many as are quicker to scan together than to plan."""
    stop = int(monic)
    total = 0
    while allows_enumeration(shape) and stop <= shape.k:
        total += shape.bytes(stop, monic)
        if total > OPENING_BYTES / bias:
            break
        stop += 1
    return range(monic, stop)


def tail_rows(shape: Shape, level: int) -> int:
    """Return how many rows of a combination make its tail: half, if the tails fit in a table."""
    fitting = (rows for rows in range(level // 2 + 1) if shape.bytes(rows) <= TAILS_BYTES)
    return max(fitting, default=0)


def most_packed(shape: Shape) -> int:
    """Return how many packed combinations to hold in one list."""
    return max(1, PACKED_WORDS // shape.size)


def steps_per_sum(shape: Shape) -> float:
    """Estimate the steps to build one packed combination of rows."""
    if shape.p == 2:
        return SUMMING_PLANES(words=shape.size)
    return SUMMING_ENTRIES(entries=shape.width * shape.cost, bits=shape.width * shape.bits)


def steps_per_pair(shape: Shape, spare: int) -> float:
    """Estimate the steps to see whether two packed words differ in at most ``spare`` places."""
    words = min(shape.words, max(spare, 0) // DIFFERENCES_PER_WORD + 1)
    return COMPARING(pairs=2 * words - 1, plane_pairs=words * shape.bits)


# Enumeration of all values

#: A level is laid out as a table, with the rows of each of its words.
TABULATING = Rates(sums=1, rows=20)
#: A kept table, and the multiples of the rows, serve many words. This share is charged to one.
SHARE_OF_TABLE = 1 / 8
#: For each row in which heads begin, and for each machine word that is compared there.
ENUMERATION = Rates(start=30_000, rows=15_000, row_words=12_000)
#: A task builds its heads, and goes through the rows in which they begin.
SCANNING_HEADS = Rates(sums=1, rows=20_000)
#: Heads are longer than tails, so a task holds this share of a list.
SHARE_OF_HEADS = 0.25


def steps_to_enumerate(shape: Shape, level: int, monic: bool, spare: int, kept: bool) -> float:
    """Estimate the steps to compare every head of a level with every tail before it."""
    count = shape.count(level, monic)
    if not allows_enumeration(shape) or count > COUNTLESS:
        return inf
    comparing = SHARE_OF_TABLE * shape.multiples + count * steps_per_pair(shape, spare)
    if kept:
        table = TABULATING(sums=count * steps_per_sum(shape), rows=count * level)
        return ENUMERATION() + comparing + SHARE_OF_TABLE * table
    tail = tail_rows(shape, level)
    building = (shape.count(tail) + shape.count(level - tail, monic)) * steps_per_sum(shape)
    return ENUMERATION(rows=shape.k, row_words=shape.k * shape.size) + comparing + building


# Linear solving for the values

#: One batch of nodes in a tree of contractions. Its ``entries`` are counted at the field's price.
CONTRACTING = Rates(start=60_000, entries=1)
#: The entries that a row of a node counts for beyond its own.
NODE_OVERHEAD = 8
#: Leaves are first tested on ``misses + 1`` columns, if that is below both this share of the
#: columns and this number of columns.
SAMPLE_SHARE = 1 / 3
SAMPLE_COLUMNS = 8


def steps_to_solve(shape: Shape, level: int, monic: bool, spare: int) -> float:
    """Estimate the steps to walk down the contractions of the rows of every support."""
    unknowns = min(level - monic, shape.width)
    skips = max(0, min(spare, shape.width - unknowns))
    # A node with u unknowns left has u + 1 rows; summing over u adds 2 to the binomial.
    rows = comb(shape.k, level) * comb(unknowns + skips + 2, unknowns)
    if rows > COUNTLESS:
        return inf
    entries = rows * (shape.width + level + NODE_OVERHEAD)
    return unknowns * CONTRACTING() + CONTRACTING(entries=entries * shape.cost)


def is_worth_sampling(misses: int, width: int) -> bool:
    """
    Return whether computing ``misses + 1`` columns of each leaf is far cheaper than the whole leaf.
    """
    return misses < min(SAMPLE_SHARE * width, SAMPLE_COLUMNS)


# The transform

#: One transform takes ``TRANSFORM_BLOCK`` messages, or more in a long code: so many for each
#: functional, up to ``LARGEST_TRANSFORM``.
TRANSFORM_BLOCK = 2**16
MESSAGES_PER_FUNCTIONAL = 4
LARGEST_TRANSFORM = 2**21
#: One stage of the transform is a product with a matrix of at most this size.
LARGEST_STAGE = 16
#: The place of each functional is found once, from the ``digits`` of the inner rows.
PLACING = Rates(start=10**6, digits=10)
#: One block, of ``real`` or ``complex`` sums. The entries of its first word are at their price.
TRANSFORMING = Rates(start=50_000, real=5, complex=25, functionals=12, entries=0.5)


def inner_rows(q: int, k: int, n: int) -> int:
    """Return how many of the rows one transform combines; the others are gone through."""
    most = max(TRANSFORM_BLOCK, min(MESSAGES_PER_FUNCTIONAL * n * q, LARGEST_TRANSFORM))
    rows = 1
    while rows < k and q ** (rows + 1) <= most:
        rows += 1
    return rows


def steps_for_transforms(shape: Shape, blocks: int) -> float:
    """Estimate the steps of a task with this many transforms."""
    q = shape.values + 1
    n = shape.k + shape.width
    inner = inner_rows(q, shape.k, n)
    sums = {"real" if shape.p == 2 else "complex": q**inner}
    each = TRANSFORMING(**sums, functionals=n * q, entries=n * (shape.k - inner) * shape.cost)
    return PLACING(digits=n * q * inner * shape.degree) + blocks * each


# Matching on windows

#: On one window the shorter list is ``indexed``, and the keys of all words are looked up.
WINDOW = Rates(start=100_000, indexed=25, keys=3.5, further_words=1.5)
#: Two words with one key are compared; if they are near, on each machine word of each window.
MATCH = Rates(start=16, further_words=4)
CONFIRMING = Rates(words=2)
#: Both lists of a block are built.
BUILDING_SIDES = Rates(start=100_000, sums=1)
#: The share of the multiples of the rows that is charged to one level.
SHARE_OF_MULTIPLES = 0.25
#: Windows differ in size, and the small ones match more: by this share for each dimension.
UNEVENNESS = 0.25
#: Words to look up at once, and matches to compare at once.
LOOKUP_BLOCK = 2**15
MATCH_BLOCK = 2**15
#: Slots of the table of keys for each indexed word, and the most slots.
SLOTS_PER_WORD = 16
MOST_SLOTS = 2**22
#: A block may hold this many times the pairs that it needs. Fewer blocks have fewer windows.
WASTE = 3
#: A block is cut until its parts take at most this many tasks each.
TASKS_PER_MATCH = 2


class Covering(NamedTuple):
    """The places outside an information set, split into ``parts`` that have windows."""

    parts: int
    windows: int
    matches: float  # to be expected of a random pair, over all windows


def part_sizes(dimensions: list[int]) -> list[float]:
    """Return sizes for parts of these dimensions, in which all windows have one place."""
    return [2 - 2 ** (1 - d) for d in dimensions]


def covering(shape: Shape, dimensions: list[int]) -> Covering:
    """Describe the covering that has parts of these dimensions."""
    windows = sum(2**d - 1 for d in dimensions)
    places = min(shape.width / sum(part_sizes(dimensions)), WORD_BITS / shape.bits)
    chance = float(shape.values + 1) ** -places * (1 + UNEVENNESS * max(dimensions))
    return Covering(len(dimensions), windows, windows * chance)


def steps_per_window(size: int, a: int, b: int) -> float:
    """Estimate the steps to match lists of ``a`` and ``b`` words, of ``size`` machine words."""
    return WINDOW(indexed=min(a, b), keys=a + b, further_words=(size - 1) * (a + b))


def steps_per_match(size: int) -> float:
    """Estimate the steps to compare two words of ``size`` machine words that have one key."""
    return MATCH(further_words=size - 1)


def key_bits(indexed: int) -> int:
    """Return the bits of a key for this many words. With more, fewer pairs match by chance."""
    return max(1, min((indexed * SLOTS_PER_WORD).bit_length(), MOST_SLOTS.bit_length() - 1))


def cheapest_covering(
    shape: Shape, coverings: list[Covering], spare: int, a: int, b: int, bias: float
) -> tuple[float, int]:
    """Return the steps to find the near pairs of two lists, and in how many parts; 0 for none."""
    per_window = steps_per_window(shape.size, a, b)
    per_match = steps_per_match(shape.size)
    steps, parts = min(
        (windows * per_window + a * b * matches * per_match, parts)
        for parts, windows, matches in coverings
    )
    all_pairs = a * b * steps_per_pair(shape, spare)
    return (steps, parts) if steps * bias < all_pairs else (all_pairs, 0)


class Cuts(NamedTuple):
    """Into how many runs the heads and the tails of a block are cut, and what a pair costs."""

    heads: int
    tails: int
    steps: float


def cuts_of_block(
    shape: Shape, coverings: list[Covering], spare: int, heads: int, tails: int, bias: float
) -> Cuts:
    """Halve the longer side of a block until each part fits in memory and in a few tasks."""
    head_runs = divide_up(heads, most_packed(shape))
    tail_runs = divide_up(tails, most_packed(shape))
    while True:
        a = divide_up(heads, head_runs)
        b = divide_up(tails, tail_runs)
        steps = cheapest_covering(shape, coverings, spare, a, b, bias)[0]
        steps += BUILDING_SIDES(sums=(a + b) * steps_per_sum(shape))
        if steps <= TASKS_PER_MATCH * work.TASK or a * b == 1:
            return Cuts(head_runs, tail_runs, steps)
        if a < b:
            tail_runs *= 2
        else:
            head_runs *= 2


def can_match(shape: Shape, spare: int) -> bool:
    """Return whether windows can tell near pairs apart: ``spare`` is below half the mean weight."""
    return (
        allows_enumeration(shape)
        and 0 <= 2 * spare * (shape.values + 1) <= shape.width * shape.values
    )


# Stern's method

#: What a random information set costs in any case, for weighing one more window against it.
STERN_SET = 10**6
#: A window has from one place fewer than tells the words apart to this many more.
STERN_EXTRA_PLACES = 3
#: The most windows on one set. Their number is a power of 2.
STERN_WINDOWS = 16


class Stern(NamedTuple):
    """
    One run of Stern's method, which takes half of a word's rows from each half of the information
    set.
    """

    steps: float
    chance: float  # to meet a given word of the level
    places: int  # of a window
    windows: int


@lru_cache(256)
def stern(shape: Shape, level: int, monic: bool, spare: int) -> Stern:
    """Choose the windows that give the most chance for a step, for a word of ``spare`` outside."""
    k = shape.k
    half = level // 2
    q = shape.values + 1
    heads = count_patterns(k - k // 2, half, shape.values, monic)
    tails = count_patterns(k // 2, half, shape.values, False)
    best = Stern(inf, 0.0, 0, 0)
    if not allows_enumeration(shape) or not heads * tails or max(heads, tails) > most_packed(shape):
        return best
    building = (heads + tails) * steps_per_sum(shape)
    telling = int(log(tails, q))
    longest = min(telling + STERN_EXTRA_PLACES, shape.width - spare)
    for places in range(max(1, telling - 1), longest + 1):
        each = steps_per_window(shape.size, heads, tails)
        each += heads * tails * float(q) ** -places * steps_per_match(shape.size)
        miss = 1 - chance_of_split(shape.width, places, spare, 0)
        for windows in (2**i for i in range(STERN_WINDOWS.bit_length())):
            offer = Stern(building + windows * each, 1 - miss**windows, places, windows)
            if offer.chance / (STERN_SET + offer.steps) > best.chance / (STERN_SET + best.steps):
                best = offer
    return best._replace(chance=best.chance * chance_of_split(k, k // 2, level, half))
