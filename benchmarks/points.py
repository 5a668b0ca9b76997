"""The ideals of points and of fat points."""

from collections.abc import Callable, Iterator
from typing import Any

from sage.all import GF, QQ, matrix

from sage_colon_codes import ColonCode

from . import peers
from .cases import SEEDS, dual_hesse, fresh, generator, like
from .report import Row, beside, check, size
from .timing import Timing, capped, repeated

_PRIME_FIELD = GF(31991)


def _timed(question: Callable[[Any], Any], m: int = 1) -> Callable[[Any], Timing]:
    """Time a question about a symbolic power, from the matrix on."""
    return lambda rows: repeated(
        lambda: question(ColonCode(fresh(rows)).point_ideal().symbolic_power(m)), 3
    )


def _beside_minimal_betti(job: str, rows: Any, factor: float, slack: float) -> Row:
    """The target is this ``factor`` times the peer's time, plus the ``slack`` in seconds."""
    theirs: Callable[[Any], Timing] = peers.macaulay2_betti_numbers_of_points
    try:
        peer = theirs(rows)
        theirs, target = (lambda _: peer), peer.seconds / (factor * peer.seconds + slack)
    except (peers.NotInstalled, peers.CannotAnswer):
        target = 0
    ours = _timed(lambda ideal: ideal.betti_numbers())
    return beside(job, size(rows), [rows], ours, "minimalBetti", theirs, target)


def _by_saturation(rows: Any, m: int) -> Timing:
    """Find the initial degree of a symbolic power in plain Sage, given the points' generators."""
    points = ColonCode(rows).point_ideal()
    ring = points.ring()
    plain = ring.ideal(list(points.gens()))

    def job() -> int:
        return min(f.degree() for f in (plain**m).saturation(ring.irrelevant_ideal())[0].gens())

    return capped(job, 60)


def points() -> Iterator[Row]:
    for k, n in ((9, 13), (11, 16)):
        rows = matrix(_PRIME_FIELD, k, n, lambda i, j: (i + 2) ** (j * j + 1))
        yield _beside_minimal_betti("Betti numbers of points, general", rows, 2, 0.3)
    golay = generator("golay24")
    yield _beside_minimal_betti("Betti numbers of points, Golay", golay, 1, 0).headline()
    yield beside(
        "regularity, Golay", size(golay), [golay], _timed(lambda ideal: ideal.regularity())
    )
    family = [like(matrix(QQ, 5, 9), seed) for seed in SEEDS]
    square = _timed(lambda ideal: ideal.betti_numbers(), 2)
    modular = square(family[0].change_ring(_PRIME_FIELD)).seconds
    yield beside(
        "Betti numbers of the symbolic square, random", size(family[0]), family, square,
        "the same modulo 31991", lambda rows: square(rows.change_ring(_PRIME_FIELD)),
        modular / (10 * modular + 0.3),
    )  # fmt: skip
    for n, m, expected in ((8, 17, 48), (10, 20, 64)):
        family = [like(matrix(_PRIME_FIELD, 3, n), seed) for seed in SEEDS]
        timings = list(map(_timed(lambda ideal: ideal.initial_degree(), m), family))
        check("initial degree", {timing.answer for timing in timings}, {expected})
        job = f"initial degree at multiplicity {m}, random"
        yield beside(job, size(family[0]), timings, lambda timing: timing)
    hesse = dual_hesse()
    yield beside(
        "initial degree at multiplicity 7, dual Hesse", size(hesse), [hesse],
        _timed(lambda ideal: ideal.initial_degree(), 7),
        "Sage's saturation of the power", lambda rows: _by_saturation(rows, 7),
    )  # fmt: skip
