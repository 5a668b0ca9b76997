"""The cost of evaluation codes: products of words, the order bound, and majority voting."""

from .rates import Rates

#: In all of these, ``entries`` are counted at the field's price.
EVALUATING_TERM = Rates(start=10_000, entries=1)
MULTIPLYING_WORDS = Rates(start=20_000, words=500, entries=1)
#: The products of words are compared with earlier ones, of which these entries are kept.
KEPT_PRODUCTS = 2**26
#: New products are handed on once they have these entries.
PRODUCTS_BLOCK = 2**20
#: In an infinite field, the size of a power is estimated first from this exponent on.
LARGE_EXPONENT = 100

# The order bound

#: One row operation on a matrix: for a monomial of a footprint, or a word of Newton's basis.
ELIMINATING = Rates(start=80_000, entries=1)
MULTIPLYING_MONOMIAL = Rates(variables=3000)
#: The footprint, its products and their expansions take about this many times ``n^3`` entries.
CUBES_PER_TABLE = 1.5
#: The tables of all term orders and the searches for light words take this many times one table.
TABLES_IN_ALL = 16
#: The order bound gets this many turns for each turn of a search, since it often ends that.
SHARE_OF_ORDER_BOUND = 8
#: Light words are looked for in this many random orders of the points.
SORTINGS = 100
#: One set is added to the unions, or left out of them.
UNITING = Rates(start=10**5, words=150)
#: The unions are held in this many copies while they are compared.
COPIES_OF_UNIONS = 4
#: The corners of a staircase are examined at once.
VOTING = Rates(start=10**5, entries=1)


def steps_for_table(n: int, cost: float) -> float:
    """Estimate the steps for the table of one term order, on ``n`` points."""
    return 2 * n * ELIMINATING() + CUBES_PER_TABLE * n**3 * cost


def steps_for_voting(n: int, cost: float) -> float:
    """Estimate the steps to decode one word of length ``n`` by majority voting."""
    return 2 * n * VOTING() + VOTING(entries=cost * n**3 / 2)
