"""Codes from points: their weights, their decoding, and the invariants of their points."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

from sage.all import GF, AffineSpace, Curve, codes, vector

from sage_colon_codes import ColonCode

from . import peers
from .cases import SEEDS
from .evaluation_codes import cartesian_hierarchy, grid, norm_trace, ten_points
from .report import Row, beside, check, size
from .timing import Timing, capped, repeated

#: Points, and polynomials or a degree.
Given = tuple[list[Any], Any]


def _from_points(question: Callable[[Any], Any]) -> Callable[[Given], Timing]:
    """Time a question from the points on."""
    return lambda given: repeated(lambda: question(ColonCode.from_evaluation(*given)), 3)


def _rows(given: Given) -> Any:
    return ColonCode.from_evaluation(*given).generator_matrix()


def _within(seconds: float, row: Row, timing: Timing) -> Row:
    """Give a row without a peer its target in seconds."""
    return row._replace(target=f"{seconds} s{' (missed)' * (timing.seconds > seconds)}")


def _alone(job: str, given: Given, question: Callable[[Any], Any], right: Any, most: float) -> Row:
    timing = _from_points(question)(given)
    check(job, timing.answer, right)
    return _within(most, beside(job, size(_rows(given)), [timing], lambda t: t), timing)


def _of_ten_points() -> Iterator[Row]:
    given = ten_points(), 1
    rows = _rows(given)

    def whole_table(code: Any) -> int:
        table = [code.schur_power(d).weight_hierarchy() for d in range(1, 5)]
        check("generalized minimum distances", [row[0] for row in table], [6, 3, 1, 1])
        return int(table[1][0])

    def all_v_numbers(code: Any) -> int:
        ideal = code.point_ideal()
        numbers = sorted(map(ideal.v_number, ideal.associated_primes()))
        check("v-numbers", numbers, [3] + [4] * 9)
        return int(numbers[0])

    yield beside(
        "all \u03b4(d, r) of ten points, d \u2264 4", size(rows), [given],
        _from_points(whole_table), "genMinDisIdeal, for \u03b4(2, 1) alone",
        lambda _: peers.macaulay2_coding_theory(rows, "genMinDisIdeal(2, 1, I)"), 100,
    ).headline()  # fmt: skip
    v_number = "vNumber", lambda _: peers.macaulay2_coding_theory(rows, "vNumber I"), 1
    least = _from_points(lambda code: code.point_ideal().v_number())
    yield beside("v-number of ten points", size(rows), [given], least, *v_number)
    each = _from_points(all_v_numbers)
    yield beside("v-numbers of each of ten points", size(rows), [given], each, *v_number)


def _matroid_table() -> Row:
    rows = codes.HammingCode(GF(2), 4).generator_matrix()

    def table() -> list[list[int]]:
        numbers = ColonCode(rows).matroid_betti_table().dict()
        return [[i, j, int(b)] for (i, j), b in numbers.items()]

    return beside(
        "Betti table of the matroid, Hamming", size(rows), [rows], lambda _: repeated(table, 3),
        "Macaulay2's res", peers.macaulay2_stanley_reisner, 1,
    )  # fmt: skip


def _received(rows: Any, errors: int, seed: int) -> tuple[Any, Any]:
    """Return a codeword, and that word with so many errors."""
    random, field = Random(seed), rows.base_ring()
    elements = list(field)
    sent = vector(field, random.choices(elements, k=rows.nrows())) * rows
    units = [x for x in elements if x]
    error = {j: random.choice(units) for j in random.sample(range(rows.ncols()), errors)}
    return sent, sent + vector(field, rows.ncols(), error, sparse=False)


def _by_sages_decoder(q: int, m: int, points: list[Any], word: Any) -> Timing:
    """
    Build Sage's code on Hermite's curve and decode one word. The curve's places are not timed.
    """
    plane = AffineSpace(GF(q * q, "a"), 2, "x, y")
    x, y = plane.gens()
    curve = Curve(y**q + y - x ** (q + 1), plane)
    places = [curve(point).place() for point in points]
    (infinity,) = curve.places_at_infinity()

    def job() -> Any:
        return (
            codes.EvaluationAGCode(places, m * infinity.divisor()).decoder("K").decode_to_code(word)
        )

    return capped(job, 600)


def _decoding(name: str, given: Given, errors: int, curve: tuple[int, int] | None = None) -> Row:
    """Time the first word, from the points on. Sage's decoder gets one word of a Hermitian code."""
    rows = _rows(given)
    words = [_received(rows, errors, seed) for seed in SEEDS]

    def ours(pair: tuple[Any, Any]) -> Timing:
        timing = _from_points(lambda code: code.colon_decode(pair[1]))(given)
        check(name, timing.answer, pair[0])
        return timing

    job, code = f"decoding a first word, {name}", size(rows, errors)
    if curve is None:
        timings = list(map(ours, words))
        return _within(
            10, beside(job, code, timings, lambda t: t), max(timings, key=lambda t: t.seconds)
        )
    theirs = partial(_by_sages_decoder, *curve, given[0])
    return beside(job, code, words[:1], ours, "Sage's AG decoder", lambda w: theirs(w[1]), 10)


def evaluation() -> Iterator[Row]:
    yield from _of_ten_points()
    yield _matroid_table()
    hermitian, reed_muller = norm_trace(4, 37), (grid(13, [13, 13]), 10)
    yield _alone("distance, Hermitian", hermitian, ColonCode.minimum_distance, 27, 1)
    yield _alone("distance, Reed\u2013Muller", reed_muller, ColonCode.minimum_distance, 39, 1)
    given = grid(7, [7, 7]), 5
    hierarchy = _from_points(ColonCode.weight_hierarchy)
    check("hierarchy", hierarchy(given).answer, cartesian_hierarchy([7, 7], 5))
    yield beside(
        "hierarchy, Reed\u2013Muller", size(_rows(given)), [given], hierarchy,
        "GHWs", lambda given: peers.ghws_hierarchy(_rows(given)), 1,
    ).headline()  # fmt: skip
    for q, sides, degree in ((5, [5, 5, 5], 6), (7, [3, 5, 7], 6), (3, [2, 2, 3, 3, 3], 4)):
        job = "hierarchy, Cartesian " + "\u00d7".join(map(str, sides))
        right = cartesian_hierarchy(sides, degree)
        yield _alone(job, (grid(q, sides), degree), ColonCode.weight_hierarchy, right, 10)
    yield _decoding("Hermitian", hermitian, 13, (4, 37))
    yield _decoding("Hermitian", norm_trace(5, 70), 27, (5, 70)).headline()
    yield _decoding("Hermitian, low rate", norm_trace(5, 30), 47)
    yield _decoding("Reed\u2013Muller", reed_muller, 19)
    yield _decoding("Reed\u2013Muller", (grid(19, [19, 19]), 13), 56)
