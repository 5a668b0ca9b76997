"""Answers by plain enumeration or by Singular, and codes to try them on."""

from collections import Counter
from contextlib import contextmanager
from itertools import combinations, product
from pathlib import Path
from random import Random

from hypothesis import strategies as st
from sage.all import GF, QQ, QQbar, QuadraticField, codes, matrix, prod, vector

from benchmarks.cases import BENCHMARKS, klein, load_cases, random_code  # noqa: F401
from sage_colon_codes import BettiTable
from sage_colon_codes._common.runtime import switch

CLONE = Path(__file__).parents[1]
PAPER = [[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]]
SMALL_FIELDS = [GF(2), GF(3), GF(4, "a"), GF(5), GF(9, "a")]
SINGULAR_FIELDS = [*SMALL_FIELDS, GF(257), QQ, QuadraticField(2, "r")]
OTHER_FIELDS = [
    GF(2**16, "a"),
    GF(3**7, "a"),
    GF(2**20, "a"),
    GF(2**31 - 1),
    GF(2**61 - 1),
    GF(2**89 - 1),
    QQbar,
    GF(3)["u"].fraction_field(),
]
ROUTES = ["flats", "singular"]


REFERENCE = load_cases(Path(__file__).with_name("reference.json"))


def random_entries(K, count, random):
    """Draw from few values, so that dependencies occur over large fields too."""
    if K.is_finite() and K.order() < 10:
        values = list(K)
    else:
        odd = K(2).sqrt() if K is QQbar else K.gen() if K.gen() != 1 else 1 / K(3)
        values = [K(0), K(1), K(-1), K(2), odd, odd + 1]
    return [random.choice(values) for _ in range(count)]


def random_rows(K, k, n, seed, degenerate=False):
    """Return a non-zero matrix; a degenerate one has a zero column and a repeated one."""
    random = Random(seed)
    while True:
        G = matrix(K, k, n, random_entries(K, k * n, random))
        if degenerate and n >= k + 2:
            zero, copy, original = random.sample(range(n), 3)
            G[:, zero] = 0
            G[:, copy] = -G[:, original]
        if G.rank() == k:
            return G


def random_word(K, n, seed):
    return vector(K, random_entries(K, n, Random(f"word {seed}")))


def codewords(G):
    K = G.base_ring()
    return [vector(K, m) * G for m in product(K, repeat=G.nrows())]


def distinct(vectors):
    """Sort without repeats. Only equality is trusted: not every field has an order, or a hash."""
    result = []
    for v in sorted(vectors):
        if v not in result:
            result.append(v)
    return result


def same_members(found, expected):
    return len(found) == len(expected) and all(v in found for v in expected)


def lightest(G):
    """Return d and the points, from the hyperplanes that k - 1 columns span."""
    k, n = G.dimensions()
    points = []
    for columns in combinations(range(n), k - 1):
        kernel = G.matrix_from_columns(columns).left_kernel().basis()
        if len(kernel) == 1:
            point = vector(G.base_ring(), list(kernel[0]))
            points.append(point / point[point.support()[-1]])
    d = min((p * G).hamming_weight() for p in points)
    return d, distinct(p for p in points if (p * G).hamming_weight() == d)


def interpolants(G, w):
    """Return the codewords that agree with w on an information set; the nearest ones do."""
    found = []
    for columns in combinations(range(G.ncols()), G.nrows()):
        square = G.matrix_from_columns(columns)
        if square.rank() == G.nrows():
            found.append(vector(G.base_ring(), [w[j] for j in columns]) * square.inverse() * G)
    return distinct(found)


def nearest(G, w):
    """Return d_w and the nearest codewords."""
    candidates = interpolants(G, w)
    t = min((w - c).hamming_weight() for c in candidates)
    return t, [c for c in candidates if (w - c).hamming_weight() == t]


def rank_counts(G):
    n = G.ncols()
    subsets = (J for size in range(n + 1) for J in combinations(range(n), size))
    return Counter((len(J), G.matrix_from_columns(J).rank()) for J in subsets)


def hierarchy(G):
    k, n = G.dimensions()
    counts = rank_counts(G)
    return [n - max(size for size, rank in counts if rank <= k - r) for r in range(1, k + 1)]


def betti_numbers(G, s):
    """Use the ranks of all sets of columns in the manual's generating function."""
    u, z = QQ["u, z"].gens()
    top = z + sum(
        count * u ** (G.ncols() - size + 1) * (1 - u) ** (size - rank) * (1 + z) ** rank
        for (size, rank), count in rank_counts(G).items()
    )
    return (top // (u + z)).coefficient({u: s}).univariate_polynomial(QQ["z"]).list()


def all_products(code, s):
    """Return I_s by its definition, as a plain Sage ideal."""
    R = code.polynomial_ring()
    return R.ideal([prod(forms, R.one()) for forms in combinations(code.linear_forms(), s)] or [0])


def plain(ideal):
    """Return an ideal that has only Sage's own methods."""
    return ideal.ring().ideal(list(ideal.gens()))


def resolved_table(ideal):
    """Let Singular resolve the generators, which uses nothing else that is known of the ideal."""
    resolution = ideal.minimal_free_resolution()
    steps = range(len(resolution.ranks()))
    return BettiTable(Counter((i, degree) for i in steps for degree in resolution.shifts(i)))


def ideal_of_points(R, points):
    """Intersect, with Sage, the ideals of projective points."""
    x = vector(R.gens())
    kernels = (matrix([p]).right_kernel().basis() for p in points)
    primes = [R.ideal([x * vector(R, list(v)) for v in kernel] or [0]) for kernel in kernels]
    return primes[0].intersection(*primes[1:]) if len(primes) > 1 else primes[0]


def reed_solomon(K, n, k):
    return codes.GeneralizedReedSolomonCode(list(K)[:n], k)


@contextmanager
def using(*wanted, without=()):
    """Choose methods by the private switch. Give the number of runs of each, once it is over."""
    with switch.biased(dict.fromkeys(wanted, 1e-12) | dict.fromkeys(without, 1e12)) as runs:
        yield runs


def suits_singular(K):
    """Say whether this Sage's polynomials over the field are Singular's."""
    return "libsingular" in type(K["s, t"]).__name__ and K.characteristic() < 2**29


@st.composite
def matrices(draw, fields, most_k=4, most_n=6):
    k = draw(st.integers(1, most_k))
    n, seed = draw(st.integers(k, most_n)), draw(st.integers(0, 10**6))
    return random_rows(draw(st.sampled_from(fields)), k, n, seed, draw(st.booleans()))


def finished(steps):
    """Run a generator of prices to its end, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value
