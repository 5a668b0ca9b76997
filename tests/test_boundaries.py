"""Each question on each degenerate shape, on both sides of each change of arithmetic."""

from collections import Counter
from itertools import combinations
from math import comb
from random import Random

import oracle
import pytest
from sage.all import GF, QQ, ZZ, FunctionField, QQbar, QuadraticField, matrix, vector

from sage_colon_codes import ColonCode

#: Pairs of primes around each bound: of an integer type, the transform, a cache, Sage's matrices.
PRIMES = [2, 3, 7, 11, 13, 61, 67, 181, 191, 46337, 46349, 65521, 65537, 8388593, 8388617]
PRIMES += [2**31 - 1, 2**31 + 11, 2**62 - 57, 2**62 + 135]
FIELDS = [
    *map(GF, PRIMES),
    *(GF(q, "a") for q in (4, 9, 2**16, 2**17, 251**2, 257**2)),
    QQ,
    QuadraticField(2, "r"),
    QQbar,
    FunctionField(GF(3), "u"),
    QQ["u, v"].fraction_field(),
]
#: The dimension, the number of further columns, and the multiples of the last that are added.
SHAPES = {
    "one row": (1, 3, []),
    "one row with a zero": (1, 1, [0]),
    "one check": (3, 1, []),
    "one check on a zero": (2, 0, [0]),
    "no check": (2, 0, []),
    "zero and parallel columns": (2, 2, [0, 2, -1]),
    "plain": (3, 3, []),
}


def entries(K, count, random):
    """Draw few values, so that they repeat, among them the largest and two at random."""
    values = oracle.random_entries(K, 4, random)
    if K.is_finite() and K.degree() == 1:
        values += [K(-1), K(-2), K(random.randrange(K.order())), K(random.randrange(K.order()))]
    elif K is QQ:
        values += [QQ(2**31), QQ((1 - 2**63, 3))]
    else:
        values += [K.gens()[-1] + 1, 1 / (K.gen() + 1)]
    return random.choices(values, k=count)


def problem(K, shape):
    """Return a matrix of this shape, in a random basis and order, and a word."""
    random, (k, more, multiples) = Random(f"{K} {shape}"), SHAPES[shape]
    G = matrix.identity(K, k).augment(matrix(K, k, more, entries(K, k * more, random)))
    columns = [*G.columns(), *(c * G.column(-1) for c in multiples)]
    random.shuffle(columns)
    G = oracle.random_rows(K, k, k, shape) * matrix(K, columns).transpose()
    return G, vector(K, entries(K, G.ncols(), random))


def check_words(G, w):
    d, points = oracle.lightest(G)
    assert ColonCode(G).minimum_distance() == d
    assert oracle.same_members(ColonCode(G).minimum_weight_points(), points)
    assert ColonCode(G).distance_bounds()[:2] == (d, d)
    t, nearest = oracle.nearest(G, w)
    assert ColonCode(G).augment(w).error_weight() == t
    assert oracle.same_members(ColonCode(G).nearest_neighbors(w), nearest)
    assert oracle.same_members(ColonCode(G).nearest_neighbors(w, radius=t), nearest)
    assert not t or ColonCode(G).nearest_neighbors(w, radius=t - 1) == []
    assert ColonCode(G).augment(w).colon_ideal().degree() == len(nearest)
    if G[:, 1:].rank() == G.nrows():
        messages = [G[:, 1:].solve_left(c) for c in oracle.nearest(G[:, 1:], w[1:])[1]]
        found = ColonCode(G).nearest_neighbors(w, erasures=[0])
        assert oracle.same_members(found, [m * G for m in messages])
    if t:
        assert ColonCode(G.stack(w)).minimum_distance(relative_to=G) == t


def check_counts(G):
    (k, n), counts, K = G.dimensions(), oracle.rank_counts(G), G.base_ring()
    x, y = ZZ["x, y"].gens()
    tutte = sum(c * (x - 1) ** (k - r) * (y - 1) ** (size - r) for (size, r), c in counts.items())
    assert ColonCode(G).tutte_polynomial() == tutte
    assert ColonCode(G).weight_hierarchy() == oracle.hierarchy(G)
    assert ColonCode(G).generalized_weight(k) == sum(map(bool, G.columns()))
    if K.is_finite():  # q^(k - r) words vanish on a set of rank r; the rest is inclusion-exclusion
        q = K.order()
        weights = sum(
            c * q ** (k - r) * (1 - x) ** s * x ** (n - s) for (s, r), c in counts.items()
        )
        assert ColonCode(G).weight_distribution() == [weights[i, 0] for i in range(n + 1)]


def check_ideals(G):
    (k, n), hierarchy = G.dimensions(), oracle.hierarchy(G)
    d, points = oracle.lightest(G)
    for s in (d, d + 1, n):
        I = ColonCode(G).product_ideal(s)
        assert I.betti_numbers() == oracle.betti_numbers(G, s)
        assert I.height() == sum(weight >= s for weight in hierarchy)
    I = ColonCode(G).product_ideal(d + 1)
    assert len(I.minimal_associated_primes()) == I.degree() == len(points)
    columns = [c for c in G.columns() if c]
    copies = Counter(i for a, b in combinations(enumerate(columns), 2) for i in same_point(a, b))
    lengths = (QQ((comb(k - 1 + copies[i], k - 1), 1 + copies[i])) for i in range(len(columns)))
    assert k == 1 or ColonCode(G).point_ideal().degree() == sum(lengths)


def same_point(first, second):
    """Return the numbers of two numbered columns if they are proportional."""
    return (first[0], second[0]) if matrix([first[1], second[1]]).rank() == 1 else ()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("K", FIELDS, ids=str)
def test_every_question_against_enumeration(K, shape):
    G, w = problem(K, shape)
    check_words(G, w)
    check_counts(G)
    check_ideals(G)


@pytest.mark.parametrize(("p", "k", "n"), [(2053, 25, 40), (99999989, 20, 30), (2**31 - 1, 9, 14)])
def test_sums_of_products_that_a_float_would_round(p, k, n):
    G = oracle.random_code(GF(p), k, n, 0)
    sent = oracle.random_code(GF(p), 1, k + 1, 1)[0][1:] * G
    assert ColonCode(G).colon_decode(sent + vector(GF(p), n, {3: 5}), max_errors=1) == sent


def test_no_support_is_lost_between_two_blocks():
    """The code is MDS, so each set of four columns is the support of one point."""
    G = oracle.random_code(GF(2**61 - 1), 24, 27, 0)
    assert len(ColonCode(G).minimum_weight_points()) == comb(27, 4)
