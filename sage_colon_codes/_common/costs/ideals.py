"""The choice between linear algebra and Singular, and the sizes of ideals."""

from math import comb, inf
from typing import NamedTuple

from ..counting import COUNTLESS, count_monomials, divide_up, most_generators
from .rates import Rates

#: A term takes as much memory again for each this many variables.
VARIABLES_PER_TERM = 12
#: Choosing the factors of a product takes as much memory as this share of a term for each.
TERMS_PER_FACTOR = 0.1
#: In a resolution with ``r`` generators in all, the maps have about this share of ``r^2`` entries.
DENSITY_OF_MAPS = 1 / 16

#: Interpolation beats Groebner bases from this many components for each unit of the exponents on,
#: and for fat points that impose at most this many conditions.
COMPONENTS_PER_EXPONENT = 8
FEW_CONDITIONS = 30
#: Over QQ or a number field the coefficients of a Groebner basis swell, so that limit is higher.
FEW_RATIONAL_CONDITIONS = 1500
#: They swell if the multiplicities of the points off the coordinate points add up to at least the
#: greatest multiplicity divided by this.
HEAVY_POINTS = 2
#: The steps for each form, to count the generators of a star configuration with given exponents.
STEPS_PER_PARTITION = 3000
#: Singular takes at least this many steps for each term in the maps of a resolution.
STEPS_PER_TERM_OF_MAPS = 1000
#: Minimal generators are chosen by Singular if linear algebra would need more entries than this.
ENTRIES_BY_MATRICES = 20_000
#: Modulo a prime they are chosen only up to this many entries; the degrees can do without.
ENTRIES_FOR_REDUCTION = 10**6
#: Blocks of frames, and of Horner's rule, may be this many times the field's own.
BLOCKS_OF_FRAMES = 4
BLOCKS_OF_JETS = 8
#: Up to this many forms go into an intersection as they are, without a choice of minimal ones.
FEW_FORMS = 20
#: ``std`` spends time on every pair of its inputs, so it gets this many at once.
BATCH = 128

# Singular's process

#: A task goes to the kept child if its arguments hold at most this many scalars.
SCALARS_TO_SEND = 1000
#: A child is kept after an answer that took less than this, until it has reached its lifetime.
QUICK_SECONDS = 1.0
LIFETIME_SECONDS = 30.0
#: A kept child ends when it has had no task for this long.
IDLE_SECONDS = 3.0
#: A second way to a result is started when the first has not answered within this time.
HEAD_START_SECONDS = 0.25
#: Below this characteristic, Shimoyama and Yokoyama's algorithm is the first way to the primes.
SMALL_CHARACTERISTIC = 7
#: A task gets this time beyond what the user's ``max_steps`` stands for.
STARTING_SECONDS = 1.0

# Points

#: All monomials of a degree are evaluated while they are at most this many for each condition.
MONOMIALS_PER_CONDITION = 2
#: Linear forms to try for one that vanishes at none of the points.
FORMS_TO_TRY = 8

# The colon in pieces

#: An ideal with at most this many generators goes to Singular whole.
WHOLE_GENERATORS = 2000
#: One piece is contracted and expanded, and each generator is reduced to each monomial.
PIECE_OF_IDEAL = Rates(start=5 * 10**5, generators=15_000, reductions=100)
#: Pieces whose generators are chosen together.
PIECES_AT_ONCE = 128


def bulk_of_term(variables: int) -> int:
    """Return for how many terms of ``max_terms`` one term in this many variables counts."""
    return max(1, variables // VARIABLES_PER_TERM)


class Grouping(NamedTuple):
    """The number of groups into which the forms are cut, or 0 for none, and the steps in all."""

    groups: int
    steps: float


def steps_for_ideal(k: int, n: int, s: int) -> float:
    """Estimate Singular's steps on ``I_s`` of ``n`` forms in ``k`` variables, in degree ``s``."""
    generators = min(most_generators(k, n, s), COUNTLESS)
    monomials = min(count_monomials(k, s), COUNTLESS)
    return PIECE_OF_IDEAL(generators=generators, reductions=generators * min(monomials, generators))


def is_large(k: int, n: int, t: int, most: float, bias: float = 1) -> bool:
    """Return whether ``I_(t+1)`` may be worth cutting, or has more than the ``most`` generators."""
    return most_generators(k, n, t + 1) > min(WHOLE_GENERATORS * bias, most)


def grouping(k: int, n: int, t: int, most: float, bias: float) -> Grouping:
    """
    Choose how to cut the forms to find the zeros of ``I_(t+1)``, if contractions are general.

    No piece may have more than ``most`` generators. Pieces stay real ideals, in at least two
    variables: below that, Singular would have nothing to do.
    """
    generators = most_generators(k, n, t + 1)
    best = Grouping(0, steps_for_ideal(k, n, t + 1))
    if not t or not is_large(k, n, t, most, bias):
        return best
    least = best.steps / min(bias, 1) if generators <= most else inf
    for groups in range(t + 1, n + 1):
        pieces = comb(groups, t)
        columns = divide_up(t * n, groups)
        variables = k - (n - columns)
        if pieces > COUNTLESS or pieces * PIECE_OF_IDEAL() >= least:
            break
        steps = pieces * steps_for_ideal(max(variables, 1), columns, t + 1)
        if steps < least and most_generators(max(variables, 1), columns, t + 1) <= most:
            best = Grouping(groups, steps)
            least = steps
        if variables <= 2 and best.groups:
            break
    return best
