"""Ideals that are given by generators, large ideals of points, and many tiny calls of Singular."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

from sage.all import GF, QQ, QuadraticField, codes, matrix

import sage_colon_codes
from sage_colon_codes import ColonCode, graded_ideal

from . import peers
from .cases import SEEDS, fano_scheme, fresh, lines_on_a_cubic, random_code
from .releases import RELEASES, imported
from .report import Row, beside, check, size
from .timing import Timing, capped

_CALLS = 60


def _primes(name: str, ideal: Any) -> Row:
    field = ideal.base_ring()

    def count(J: Any) -> int:
        return sum(P.dimension() > 0 for P in graded_ideal(J).associated_primes())

    return beside(
        f"associated primes of {name}", "QQ" if field is QQ else f"q = {field.order()}",
        [ideal], lambda J: capped(partial(count, J), 60),
        "minimalPrimes", peers.macaulay2_minimal_primes, 1,
    )  # fmt: skip


def _over_an_extension(job: str, K: Any, prime_field: Any, make: Any, question: Any) -> Row:
    """The peer is the same job over a prime field, so only the times are compared."""

    def timed(field: Any, seed: int) -> Timing:
        rows = make(field, seed)
        return capped(lambda: bool(question(rows)), 60)

    return beside(
        job, size(make(K, 0)), SEEDS[:3], partial(timed, K),
        "the same over a prime field", partial(timed, prime_field), 0.1,
    )  # fmt: skip


def _entries(k: int, n: int, K: Any, seed: int) -> Any:
    """Return a random matrix, with small entries if the field is infinite."""
    random = Random(seed)
    if K.is_finite():
        return matrix(K, k, n, random.choices(list(K), k=k * n))
    basis = K.gen().powers(K.degree())
    return matrix(K, k, n, lambda *_: sum(random.randint(-2, 2) * a for a in basis))


def general() -> Iterator[Row]:
    def points(rows: Any) -> Any:
        return ColonCode(rows).minimum_weight_points("singular")

    def relative(rows: Any) -> Any:
        return ColonCode(rows).weight_hierarchy("singular", relative_to=rows[:1])

    def reed_solomon(K: Any, seed: int) -> Any:
        return matrix(K, 3, 9, lambda i, j: K.multiplicative_generator() ** (i * (j + seed)))

    yield _over_an_extension("points, Reed-Solomon", GF(256, "a"), GF(257), reed_solomon, points)
    yield _over_an_extension(
        "points, random", GF(512, "a"), GF(509), partial(_entries, 3, 7), points
    )
    yield _over_an_extension(
        "relative hierarchy, random", QuadraticField(5, "a"), QQ, partial(_entries, 4, 9), relative
    )
    for K in (GF(31991), QQ):
        ideal = ColonCode(_entries(9, 19, K, 0)).point_ideal()
        yield _primes("19 points in P^8", ideal.ring().ideal(list(ideal.gens())))
        yield _primes("the 27 lines on a cubic", lines_on_a_cubic(K))
        yield _primes("the 27 lines as points of P^5", fano_scheme(K))
    family = [_entries(3, 40, GF(101), seed) for seed in SEEDS[:3]]

    def saturated(rows: Any) -> Timing:
        ideal = ColonCode(rows).product_ideal(39)
        return capped(lambda: sorted(f.degree() for f in ideal.saturation("singular")[0].gens()))

    yield beside(
        "saturation of I_39, random", size(family[0]), family, saturated,
        "saturate", partial(peers.macaulay2_structure, s=39, question="saturate"), 1,
    )  # fmt: skip
    for name, code, s, count in (
        ("Hamming", codes.HammingCode(GF(2), 5), 4, 155),
        ("BCH", codes.BCHCode(GF(2), 31, 5), 6, 186),
    ):
        ideal = ColonCode(code.generator_matrix()).product_ideal(s)
        timing = capped(
            lambda ideal=ideal: len(ideal.saturation("singular")[0].associated_primes())
        )
        check(name, timing.answer, count)
        job = f"saturation of I_{s} and its primes, {name}"
        yield beside(job, size(code.generator_matrix()), [timing], lambda timing: timing)
    family = [_entries(3, 9, QQ, seed) + 7 * _entries(3, 9, QQ, seed + 9) for seed in SEEDS[:3]]
    yield beside(
        "generators at multiplicity 5, random", size(family[0]), family,
        lambda rows: capped(lambda: len(ColonCode(rows).point_ideal().symbolic_power(5).gens())),
        "intersect", partial(peers.macaulay2_fat_points, m=5), 1,
    )  # fmt: skip


def _in_a_row(package: Any, question: Callable[[Any], Any], rows: Any) -> Timing:
    return capped(lambda: [question(package.ColonCode(fresh(rows))) for _ in range(_CALLS)])


def tiny() -> Iterator[Row]:
    """The peer is the last release that forked for every call."""

    def quotient(code: Any) -> Any:
        x, y, _ = code.polynomial_ring().gens()
        return code.product_ideal(4).quotient(x * y, "singular").is_one()

    family = [random_code(GF(7), 3, 7, seed) for seed in SEEDS[:3]]
    for name, question in {
        "decodings": lambda code: len(code.nearest_neighbors([1, *[0] * 6], algorithm="singular")),
        "quotients": quotient,
        "saturations": lambda code: code.product_ideal(5).saturation("singular")[1],
        "resolutions": lambda code: code.product_ideal(5).minimal_free_resolution().ranks(),
    }.items():
        yield beside(
            f"{_CALLS} {name}, random", size(family[0]), family,
            partial(_in_a_row, sage_colon_codes, question), "a fork for each call",
            lambda rows, question=question: _in_a_row(imported(RELEASES[3]), question, rows), 4,
        )  # fmt: skip
