"""The cost of counting: sets of columns by size and rank, words, subcodes and cosets."""

from bisect import bisect_left
from collections.abc import Sequence
from math import comb, inf, log

from ..counting import BYTE_BITS, COUNTLESS, WORD_BITS, capped_sum, log_binomial
from . import work
from .rates import Rates

# The choice between the ways

#: A plain way that takes fewer steps than this is run at once.
NO_TIME = 10**6
#: The share of the plain way's steps that an attempt by light words may take.
SHARE_OF_LIGHT_WORDS = 1 / 2
#: The share of the plain way's steps that merging may take. It is lower if the plain way is a list
#: of subcodes, which is quick already.
SHARE_OF_MERGING = 1 / 3
SHARE_OF_MERGING_BESIDE_LIST = 1 / 10
#: Merging gets this many turns for each turn of the light words.
TURNS_OF_MERGING = 1 / 2
#: In a long code the formulas on all counts cost more than counting: their numbers are long.
FORMULAS = Rates(cubed_length=1 / 20)
#: The counts of the summands of a direct sum are multiplied, at this rate for a machine word.
MULTIPLYING_COUNTS = Rates(words=1000)
#: A polynomial of up to this many terms is substituted into by Horner's rule.
TERMS_BY_HORNER = 64
#: The sets of low rank serve one question and all counts serve every later one, so the first are
#: counted only for at most this share of the steps.
SHARE_FOR_LOW_RANKS = 1 / 4


#: MacWilliams' identities are laid out, priced and solved. That is tried only if it takes at most
#: this share of the steps to weigh all words, and of the limit.
IDENTITIES = Rates(start=5 * 10**6, weights=5 * 10**5, cubed_length=10)
SHARE_FOR_IDENTITIES = 1 / 8
#: Below this rate the light words are nearly all words, so they are only a last resort.
RATE_FOR_IDENTITIES = 1 / 4
#: The identities get this many turns, since their cost is known and that of merging is not.
TURNS_OF_IDENTITIES = 10
#: The identities are priced, for the message of a refusal, up to this many times the limit.
LIMITS_WORTH_PRICING = 10**6


def is_worth_identities(k: int, n: int, plain: float, most: float) -> bool:
    """Return whether to price MacWilliams' identities, if the smaller side has dimension ``k``."""
    if not k or (k < RATE_FOR_IDENTITIES * n and plain <= most):
        return False
    return IDENTITIES(weights=n, cubed_length=n**3) < SHARE_FOR_IDENTITIES * min(plain, most)


def steps_for_power(k: int, n: int) -> int:
    """Estimate the steps of the formulas for a power, whose forms are ``n`` in all."""
    return k * n**3


# The tree of deletions and contractions

#: One column is passed in one group of branches, which costs more to regroup than to pass.
PASSING_COLUMN = Rates(start=40_000, priced_entries=0.5, entries=1)
REGROUPING = 30_000
#: A subtree is finished in one go once it takes at most this share of a task.
SHARE_OF_TASK = 0.5


def steps_per_branch(cost: float, k: int, n: int, rank: int) -> float:
    """Estimate the steps on the entries, to count the sets up to this rank below one branch."""
    # Summed over its last column, the columns after an r-subset come to comb(n, r + 1).
    entries = capped_sum(comb(n + 1, r + 1 + (r < rank)) * (k - r) for r in range(rank + 1))
    return PASSING_COLUMN(priced_entries=entries * cost, entries=entries) - PASSING_COLUMN()


def steps_for_tree(cost: float, k: int, n: int, rank: int) -> float:
    """Estimate the steps to count the sets of at most this rank, which is below ``k``."""
    groups = (rank + 1) * n
    return groups * (PASSING_COLUMN() + REGROUPING) + steps_per_branch(cost, k, n, rank)


# Words and subcodes

#: Words are weighed as the distances between two lists. Both are built from their ``entries``.
WEIGHING_PAIRS = Rates(pairs=1.5, entries=10)
WEIGHING_WORDS = Rates(words=2, machine_words=1, entries=10)
#: The supports of subcodes are unions of those of their rows, for each set of ``pivots``.
JOINING = Rates(machine_words=3, pivots=10**5, entries=10)
#: The most machine words in the supports of all codewords.
ALL_SUPPORTS = 2**22


def _words_of(n: int) -> int:
    """Estimate the machine words in a support on ``n`` columns."""
    return n // WORD_BITS + 1


def steps_for_pairs(q: int, bits: int, k: int, n: int) -> float:
    """Estimate the steps to weigh all codewords up to a factor, as pairs of a head and a tail."""
    has_tails = q * n <= work.BLOCK  # if not, each word is built from its rows
    each = WEIGHING_WORDS(
        words=1, machine_words=bits * _words_of(n), entries=0 if has_tails else n * k
    )
    return float(q**k / (q - 1) * each)


def tail_rows(q: int, k: int, n: int) -> int:
    """Return how many rows make the tails: half, if all their words fit in a block."""
    return max((rows for rows in range((k + 1) // 2 + 1) if q**rows * n <= work.BLOCK), default=0)


def steps_for_subcodes(q: int, k: int, n: int, top: int, subcodes: int) -> float:
    """Estimate the steps to list these many subcodes, of every dimension up to ``top``."""
    return JOINING(
        machine_words=min(subcodes, COUNTLESS) * _words_of(n),
        pivots=sum(comb(k, r) for r in range(top + 1)),
        entries=q**k * n,
    )


def holds_all_supports(q: int, k: int, n: int) -> bool:
    """Return whether the supports of all codewords fit in memory."""
    return bool(q**k * _words_of(n) <= ALL_SUPPORTS)


# Flats and light subcodes

#: Two supports are joined, and the union perhaps kept.
UNITING = Rates(tried=2, kept=60)
#: Two supports are tested for inclusion, and a polynomial is subtracted if that holds.
INVERTING = Rates(tried=2, coefficients=30)
#: One column is eliminated in a batch of matrices, whose ``entries`` are at the field's price.
RANKING = Rates(start=50_000, entries=1)
#: Repeats are dropped from a set of masks that has these machine words beyond twice the distinct.
MASKS_BLOCK = 2**20
#: Sorting a set of masks holds this many copies.
COPIES_OF_MASKS = 4
WALKING_FLATS = Rates(ranks=300_000, entries=1)
#: A search for the first weight is started; and the radii for a later one are laid out.
STARTING_ASCENT = Rates(start=10**6, entries=100)
CHAINING = Rates(dimensions=200_000)
#: An ascent costs this many times its last size: the sizes before that one, and the attempts that
#: ran out, cost as much again, and the ascent in the dual gets equal turns.
ASCENT_PER_LAST_SIZE = 4
#: A residual code is searched first if listing the words takes this many times its set-up.
WORTH_RESIDUAL = 4
#: An ascent doubles its stride after a size that took under ``CHEAP_SIZE`` steps, once the size is
#: more than ``STRIDES`` times the stride.
CHEAP_SIZE = 5 * 10**6
STRIDES = 32


def steps_from_columns(cost: float, k: int, n: int, bound: int, rank: int) -> float:
    """Estimate the steps to walk down the flats up to this rank that miss at most ``bound``."""
    rows = capped_sum(min(comb(r + bound, r), comb(n, r)) * (k - r + 2) for r in range(rank + 1))
    return WALKING_FLATS(ranks=rank, entries=min(rows * n, COUNTLESS) * cost)


def likely_support(q: int | None, k: int, n: int, r: int) -> int:
    """Return the least size at which a random ``[n, k]`` code has a subcode of dimension ``r``."""
    singleton = n - k + r
    if q is None:
        return singleton

    def has_one(size: int) -> bool:
        """Return whether the sets of this size outnumber the chance that one holds a subcode."""
        return log_binomial(n, size) >= r * (singleton - size) * log(q)

    return r + bisect_left(range(r, singleton), True, key=has_one)


def next_stride(stride: int, size: int, steps: float, found: bool) -> int:
    """Return how many sizes to settle next: in a long code most hold no weight, and are cheap."""
    if not found and steps < CHEAP_SIZE and size > STRIDES * stride:
        return 2 * stride
    return max(1, stride // 2)


# Merging minors

#: The trellis is made. The ``entries`` of an elimination are at the field's price.
STARTING_TO_MERGE = Rates(columns=300_000, entries=0.1)
#: One column is passed. Each minor has a matrix, and a polynomial of some machine words.
MERGING = Rates(start=300_000, minors=400, machine_words=5, entries=3)
#: An entry costs at most this many steps for the square of its bytes: small rationals are cheap.
STEPS_PER_SQUARED_BYTE = 10
#: Bytes of a Python object, and of a minor's other data. An entry of the limit counts as two.
OBJECT_BYTES = 40
MINOR_BYTES = 60
#: The size of the polynomials is read off this many of them.
SAMPLED_POLYNOMIALS = 16
#: The steps to choose one order of the columns.
ORDERING = Rates(columns=150_000, entries=1)
#: The search for a good order stops at the least of three bounds: a share of the steps that are
#: left, a fixed number of steps, and so many steps for each minor of the best order so far.
SHARE_OF_ORDERING = 1 / 3
MOST_FOR_ORDERING = 5 * 10**8
STEPS_PER_MINOR = 500
#: How much a column's age may count beside its parallels; an order draws one of these.
AGE_WEIGHTS = 0.01, 0.3, 3.0
#: Minors grow by at most this factor with a column, and by ``2 + width / 5`` with a row under way.
MINORS_PER_COLUMN = 1.7
MINORS_PER_WIDTH = 0.2


def entries_of_minors(count: int, width: int, entry_bytes: int, machine_words: int) -> int:
    """Return what these minors count for in ``max_entries``."""
    polynomial = WORD_BITS // BYTE_BITS * machine_words
    return count * (width**2 * entry_bytes + polynomial + MINOR_BYTES) // 2


def steps_to_merge(count: int, width: int, entry_bytes: int, words: int, cost: float) -> float:
    """Estimate the steps to pass one column with these minors."""
    each = min(cost, STEPS_PER_SQUARED_BYTE * entry_bytes**2)
    return MERGING(minors=count, machine_words=count * words, entries=count * width**2 * each)


def minors_along(widths: Sequence[int]) -> float:
    """Guess how many minors there will be, from the number of rows under way after each column."""
    total = count = 1.0
    for width in widths:
        try:
            count = min(MINORS_PER_COLUMN * count, (2 + MINORS_PER_WIDTH * width) ** width)
        except OverflowError:
            return inf
        total += count
    return total


# Cosets

#: The table of cosets and its copy have a byte for each, so this many make an entry of the limit.
COSETS_PER_ENTRY = 4
#: No machine holds a table of more cosets than this, whatever the limit.
MOST_COSETS = 2**38
#: The table is moved by one multiple of a column, and compared with itself.
MOVING_TABLE = Rates(cosets=1.5)
