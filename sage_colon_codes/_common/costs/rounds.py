"""The policy of a search: its plans, its rounds, and the share of each method."""

from math import inf
from typing import NamedTuple

from ..counting import COUNTLESS, count_patterns
from . import work
from .fields import Prices
from .rates import Rates

# Plans

#: An information set is eliminated by Sage and fetched. Both counts are at the field's prices.
BUILDING_SET = Rates(start=150_000, fetched=1, eliminated=1)
#: A set serves many words, so a plan is charged this share of one that it adds.
SHARE_OF_SET = 0.15
#: The most sets in a plan, and the entries that those beyond the second may have in all.
MOST_SETS = 24
ENTRIES_OF_SETS = 10**8
#: A level with fewer words than this is never matched.
WORTH_MATCHING = 10**6
#: Trying and matching are hopeless, and slow even to estimate, once the values of half a level
#: outnumber the steps of solving this many times.
VALUES_PER_STEP = 3
#: Trying costs about the same for every weight and need never be repeated, so it may be this much
#: dearer than another way. The same holds for solving a level for all weights at once.
PREMIUM_FOR_TRYING = 1.15
PREMIUM_FOR_ALL_WEIGHTS = 2
#: The first order of the columns is the best of this many. That pays over a field below this
#: order, for a matrix whose size is within these bounds and whose rate is above this.
ORDERS_TO_TRY = 10
ORDERING_FIELD = 8
ORDERING_LEAST = 100
ORDERING_MOST = 10**5
ORDERING_RATE = 1 / 3


def steps_per_set(prices: Prices, k: int, n: int) -> float:
    """Estimate the steps to build an information set."""
    return BUILDING_SET(fetched=k * n * prices.fetch, eliminated=k * k * n * prices.eliminate)


def most_sets(k: int, n: int) -> int:
    """Return how many information sets a plan may have."""
    return min(MOST_SETS, 2 + ENTRIES_OF_SETS // (k * (n - k) + 1))


def orders_to_try(q: int | None, k: int, n: int) -> int:
    """Return how many orders to try for one in which two sets overlap little."""
    is_often_singular = q is not None and q < ORDERING_FIELD
    pays = ORDERING_LEAST < k * n < ORDERING_MOST and k > ORDERING_RATE * n
    return ORDERS_TO_TRY if is_often_singular and pays else 0


# Rounds

#: Steps that are not worth saving.
NEGLIGIBLE = 10**5
#: A round costs about this many times all those before it.
ROUND_GROWTH = 3
#: While the end of a search is beyond the limit, a lighter word may still bring it within reach.
#: The search may spend this share of its limit on that hope. It is above a twentieth, so that
#: whatever would take a twentieth of the limit is answered.
HOPE = 0.06
#: A round that takes at most this share of the steps left is run in any case; or at most the
#: second, if all are to be spent.
SMALL_BET = 0.005
BET_WHEN_SPENDING_ALL = 0.5
#: An estimate may be too high by this factor.
ERROR_OF_ESTIMATES = 2
#: Where a random code has this many words, one of them is likely to be there.
LIKELY_WORDS = 3
#: In a long code many weights in a row cost about the same, and each round would repeat the last.
#: Beyond this weight a round goes further by this share, if it is then at most this much dearer.
LEAP_FROM = 16
LEAP = 0.25
PREMIUM_FOR_LEAP = 2
#: A stage below this share of a piece is not worth sending; below the second, not worth a pause.
WORTH_SENDING = 0.1
WORTH_PAUSING = 0.01


class Round(NamedTuple):
    """The work that meets every word up to a weight."""

    weight: int
    steps: float


def small_bet(left: float, spend_all: bool) -> float:
    """Return the steps that any round may take while the end is out of reach."""
    return max(left * (BET_WHEN_SPENDING_ALL if spend_all else SMALL_BET), NEGLIGIBLE)


def expected_words(q: int, k: int, n: int, radius: int, monic: bool) -> float:
    """Return how many words within the radius a random code or coset has, up to a factor."""
    patterns = sum(count_patterns(n, weight, q - 1, monic) for weight in range(radius + 1))
    return min(patterns // q ** (n - k), COUNTLESS)


def likely_weights(q: int | None, k: int, n: int, monic: bool) -> list[int]:
    """
    Return the weight by which a word is likely to turn up and, for codewords, by which one must.

    The first is where a random code has a few. The second is the sphere-packing bound.
    """
    if q is None:
        return []
    cosets = q ** (n - k)
    wanted = int(LIKELY_WORDS) * cosets * (q - 1 if monic else 1)
    ball = sphere = 1
    packing = None
    for weight in range(1, n + 1):
        sphere = sphere * (n - weight + 1) * (q - 1) // weight
        ball += sphere
        if packing is None and ball > cosets:
            packing = 2 * weight
        if ball >= wanted:
            return [weight, packing] if monic and packing else [weight]
    return []


def is_time_for_last(first: Round, last: Round, spent: float, lucky: float, left: float) -> bool:
    """
    Say whether to skip from the ``first`` round that is still open to the ``last``.

    That pays if the earlier ones would cost about as much. It also does once random sets have had
    most of their share, ``lucky``: the lightest word has then most likely been met.
    """
    slack = NEGLIGIBLE + ROUND_GROWTH * (first.steps + spent) + TRUST_IN_LUCK * lucky / LUCK
    return last.steps <= min(left, slack)


def is_worth_a_bet(steps: float, hope_left: float, may_end_early: bool) -> bool:
    """Say whether to go on with a long round, though the end is out of reach."""
    return hope_left > 0 and (may_end_early or steps <= ERROR_OF_ESTIMATES * hope_left)


def leap(weight: int) -> int:
    """Return a greater weight that a round might cover in place of this one."""
    return weight + int(LEAP * weight) if weight > LEAP_FROM else weight


def is_worth_leaping(first: Round, further: Round, left: float) -> bool:
    """Say whether to take the ``further`` round in place of the ``first``."""
    return further.steps <= min(PREMIUM_FOR_LEAP * first.steps, left)


# Random information sets

#: Their share of the turns: when they only help, and when any word within the radius will do.
SHARE_OF_RANDOM_SETS = 2
SHARE_WITHOUT_PROOF = 8
#: For codewords they get this share of the last round's steps. Two thirds of it are trusted.
LUCK = 0.04
TRUST_IN_LUCK = 1.5
#: While the end is out of reach, they get this share of a small bet.
LUCK_IN_BET = 2 / 3
#: A decoding with proof that takes fewer steps than this gets no help from them.
WORTH_LUCK = 10**7
#: With proof they may take this many times the steps that are expected; without, they go on to the
#: limit if it is at least this share of those steps.
PATIENCE = 10
WORTH_A_TRY = 0.01
#: A set needs tables of its own, and is not worth starting for less than the second.
STARTING_SET = 400_000
LEAST_FOR_SET = 10**6
#: The highest level to take on a random set.
MOST_RANDOM_LEVEL = 12
#: The steps of one set begin at the first, and grow by this share of those spent so far.
FIRST_SET = 4 * 10**6
SET_GROWTH = 0.5
#: The word of a coset may be far lighter than it need be. One set in this many looks for such.
LIGHTER_EVERY = 4
#: The rows of a sparse code can make a set far dearer than planned. It is dropped at this factor.
SET_OVERRUN = 4
#: A test that asks for random sets gives them at most this many times their steps.
MOST_FAVOR = 1000
#: A refusal points to ``proof=False`` if that would take up to this many steps or limits.
WORTH_ADVICE = 10**12
LIMITS_WORTH_ADVICE = 10


def luck_for_codewords(last: float, left: float, spend_all: bool) -> float:
    """Return the steps for random sets, in a search whose ``last`` round costs this much."""
    if last <= left:
        return LUCK * last
    return inf if spend_all else min(LUCK * last, LUCK_IN_BET * small_bet(left, spend_all))


def luck_with_proof(expected: float, last: float, left: float) -> float:
    """Return the same in a coset, where they are ``expected`` to need this many."""
    return min(PATIENCE * expected, last, inf if expected < left else small_bet(left, False))


def luck_without_proof(expected: float, left: float) -> float:
    """Return the same if any word within the radius will do."""
    return inf if WORTH_A_TRY * expected <= left else small_bet(left, False)


def size_of_random_set(most: float, spent: float, setup: float) -> float:
    """Return the steps that the next random set may take."""
    return min(most, work.PIECE, FIRST_SET + SET_GROWTH * spent) + 2 * setup


def is_worth_advising(expected: float, with_proof: float, left: float) -> bool:
    """Say whether random sets, at these ``expected`` steps, are a way out of a refusal."""
    return expected < min(with_proof / 2, max(LIMITS_WORTH_ADVICE * left, WORTH_ADVICE))
