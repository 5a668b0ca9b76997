"""The cost and the shares of the methods for sparse binary checks."""

from typing import NamedTuple

from .rates import Rates

#: Checks are worth a try if at most this share of their entries are 1.
DENSITY = 0.25
#: The checks are packed, or turned into a graph.
SETTING_UP = Rates(start=10**6, entries=5)

# Cycles and symmetries

#: Cycles take polynomial time, so they get most turns. Symmetries divide the work of clusters.
SHARE_OF_CYCLES = 8
SHARE_OF_SYMMETRIES = 2
#: One breadth-first tree. The label of an edge has a bit for each column.
GROWING_TREE = Rates(start=10**4, edges=600, bits=0.1)
#: Sage's matrices of the checks are made, or a permutation is verified by their ranks.
SETUPS_TO_VERIFY = 4
#: One pass in which each vertex is hashed with its neighbors.
REFINING = Rates(start=10**5, edges=30, columns=100)

# Clusters

#: The children of a block of states: those ``tried``, and the words and columns of those ``kept``.
GROWING = Rates(start=10**5, tried=20, kept=40, words=4, columns=2)
#: Children to try at once, and the machine words that they may take.
CHILDREN = 2**15
CHILDREN_WORDS = 2**21
#: Machine words in all states that wait, and those of one child in temporary indices.
WAITING_WORDS = 2**23
INDEX_WORDS = 8
#: The machine words of a syndrome that a first test looks at.
FOLDED_WORDS = 3
#: Slots in the tables of the syndromes of one column and of two, for each of those.
SLOTS_PER_COLUMN = 32
SLOTS_PER_PAIR = 2
#: The most pairs of columns for such a table.
MOST_PAIRS = 2**23
#: The most stacks for the workers of an executor. A task that stays here is this much shorter.
MOST_STACKS = 16
SHARE_OF_TASK = 0.1

#: The turns of the clusters for each turn of the levels, if the clusters are cheaper, and if not.
SHARE_WHEN_BETTER = 64
SHARE_WHEN_WORSE = 0.25
#: The costs of clusters and levels are compared this many weights ahead.
LOOK_AHEAD = 4
#: The growth from one weight to the next is taken to lie within these bounds. It is followed for
#: at most this many weights, and the result capped, so that it stays a float.
LEAST_GROWTH, MOST_GROWTH = 1.5, 100.0
FURTHEST = 100


def states_per_block(size: int, branches: int, free: float, memory: float, depth: int) -> int:
    """
    Return how many states to grow at once, each into ``branches`` children of ``size`` words.

    Of the ``memory`` for waiting states, this much is ``free``. Its first half goes to whoever
    asks. The rest is shared among the ``depth`` generations that may still have to wait.
    """
    room = max(free - memory / 2, free / depth, 0)
    children = min(min(room, CHILDREN_WORDS) / (size + INDEX_WORDS), CHILDREN)
    return int(children / branches) + 1


class Measured(NamedTuple):
    """A round of clusters that has ended, with its steps for each first column."""

    weight: int
    steps: float


def extrapolate(past: list[Measured], weight: int) -> float:
    """Estimate the steps for one first column at this weight, from the last two rounds."""
    before = past[-2] if len(past) > 1 else past[-1]
    last = past[-1]
    growth = (last.steps / before.steps) ** (1 / max(last.weight - before.weight, 1))
    growth = min(max(growth, LEAST_GROWTH), MOST_GROWTH)
    try:
        return float(last.steps * growth ** min(weight - last.weight, FURTHEST))
    except OverflowError:
        return float("inf")
