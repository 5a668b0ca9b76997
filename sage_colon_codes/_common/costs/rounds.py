"""The policy of a search: its plans, its rounds, and the share of each method."""

from math import log
from typing import NamedTuple

import numpy as np

from ..counting import COUNTLESS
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
#: Enumeration and matching are not even priced once the values of half a level outnumber the
#: steps of linear solving this many times.
VALUES_PER_STEP = 3
#: Linear solving looks for words of every weight, and so lowers the upper bound early, if that
#: multiplies the cost of a level by at most this.
PREMIUM_FOR_ALL_WEIGHTS = 2
#: The first information set comes from the best of this many orders of the columns.
ORDERS_TO_TRY = 10
#: Orders are tried only over a field with fewer elements than this.
ORDERING_FIELD = 8
#: Orders are tried only for a generator matrix whose number of entries is between these bounds.
ORDERING_LEAST = 100
ORDERING_MOST = 10**5
#: Orders are tried only for a code whose rate is above this.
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
#: A round costs about this many times all the rounds before it.
ROUND_GROWTH = 3
#: The share of its limit that a search may spend while its last round is beyond that limit. It is
#: above a twentieth, so that a job that takes a twentieth of the limit is answered.
PROBE_SHARE = 0.06
#: An estimate may be too high by this factor.
ERROR_OF_ESTIMATES = 2
#: A word is predicted at the weight up to which a random code has this many words.
LIKELY_WORDS = 3
#: Two logarithms of counts that differ by less than this are taken to be equal.
ROUNDING_OF_LOGARITHMS = 1e-9
#: In a long code many weights in a row cost about the same, and each round would repeat the last.
#: Beyond the weight ``STRIDE_FROM``, a round therefore goes further by the share ``STRIDE`` of its
#: weight, if that multiplies its cost by at most ``STRIDE_TOLERANCE``.
STRIDE_FROM = 16
STRIDE = 0.25
STRIDE_TOLERANCE = 2
#: A stage is sent to an executor if it takes at least this share of a task.
WORTH_SENDING = 0.1
#: A round pauses for other methods within a stage that takes at least this share of a task.
WORTH_PAUSING = 0.01


class Round(NamedTuple):
    """The enumeration of all words up to a ``weight``, with its estimated ``steps``."""

    weight: int
    steps: float


def expected_words(q: int, k: int, n: int, radius: int, monic: bool) -> float:
    """Return how many words within the radius a random code or coset has, up to a factor."""
    ball = sphere = 1
    for weight in range(1, min(radius, n) + 1):
        sphere = sphere * (n - weight + 1) * (q - 1) // weight
        ball += sphere
    words = (ball - 1) // (q - 1) if monic else ball
    return min(words // q ** (n - k), COUNTLESS)


def likely_weights(q: int | None, k: int, n: int, monic: bool) -> list[int]:
    """
    Return the weights at which the lightest word of an ``[n, k]`` code or coset is predicted.

    Up to the first weight a random code has a few words. For codewords there is a second weight,
    the sphere-packing bound, up to which every code has one.
    """
    if q is None:
        return []
    cosets = (n - k) * log(q)  # this, the ball and the sphere are logarithms
    wanted = cosets + log(LIKELY_WORDS * (q - 1 if monic else 1))
    weights = np.arange(1, n + 1)
    spheres = np.cumsum(np.log((n - weights + 1) / weights) + log(q - 1))
    balls = np.logaddexp(0, np.logaddexp.accumulate(spheres))
    likely = int(np.searchsorted(balls, wanted)) + 1
    if likely > n:
        return []
    packing = 2 * (int(np.searchsorted(balls, cosets + ROUNDING_OF_LOGARITHMS)) + 1)
    return [likely, packing] if monic else [likely]


def is_time_for_last(first: Round, last: Round, spent: float, isd_spent: float) -> bool:
    """Return whether to skip from the ``first`` round that is still open to the ``last`` round."""
    of_earlier_rounds = NEGLIGIBLE + ROUND_GROWTH * (first.steps + spent)
    # Once ISD has had most of its budget, it has most likely met the lightest word.
    checked_by_isd = isd_spent / (TRUSTED_ISD_SHARE * ISD_SHARE)
    return last.steps <= of_earlier_rounds + checked_by_isd


def stride_from(weight: int) -> int:
    """Return a greater weight that a round might cover in place of this weight."""
    return weight + int(STRIDE * weight) if weight > STRIDE_FROM else weight


def is_worth_striding(first: Round, further: Round) -> bool:
    """Return whether the ``further`` round is cheap enough to be run in place of the ``first``."""
    return further.steps <= STRIDE_TOLERANCE * first.steps


# Information-set decoding (ISD)

#: ISD gets this many turns for each turn of the rounds, with proof and without.
ISD_TURNS = 2
ISD_TURNS_WITHOUT_PROOF = 8
#: In a search for codewords, the budget of ISD is this share of the steps of the last round.
ISD_SHARE = 0.04
#: After this share of its budget, ISD is trusted to have met the lightest word.
TRUSTED_ISD_SHARE = 2 / 3
#: A proved decoding that takes fewer steps than this gets no help from ISD.
WORTH_ISD = 10**7
#: In a proved decoding, ISD is cut off at this many times the steps that it is expected to need.
ISD_CUTOFF = 10
#: With ``proof=False``, ISD goes on to the limit if that is this share of its expected steps.
WORTH_A_TRY = 0.01
#: The steps to build the tables of one random information set.
STARTING_SET = 400_000
#: No random information set is begun with fewer steps than this.
LEAST_FOR_SET = 10**6
#: The highest level to take on a random information set.
MOST_RANDOM_LEVEL = 12
#: The first random set may take these steps, and each later one also this share of those spent.
FIRST_SET = 4 * 10**6
SET_GROWTH = 0.5
#: The rows of a sparse code can make a set cost far more than planned. It is dropped at this
#: factor.
SET_OVERRUN = 4
#: A test that asks for ISD gives it at most this many times its budget.
MOST_FAVOR = 1000
#: A refusal points to ``proof=False`` if that would take up to this many steps, or limits.
WORTH_ADVICE = 10**12
LIMITS_WORTH_ADVICE = 10


def size_of_random_set(budget: float, spent: float, setup: float) -> float:
    """Return the steps that the next random information set may take."""
    return min(budget, work.TASK, FIRST_SET + SET_GROWTH * spent) + 2 * setup


def is_worth_advising(expected: float, with_proof: float, left: float) -> bool:
    """Return whether ISD, at these ``expected`` steps, is a way out of a refused decoding."""
    return expected < min(with_proof / 2, max(LIMITS_WORTH_ADVICE * left, WORTH_ADVICE))
