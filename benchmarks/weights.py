"""Minimum distances, lightest words and weight distributions; on one process and on two."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import inf
from multiprocessing import get_context
from random import Random
from typing import Any

from sage.all import GF, LinearCode, codes, matrix

from sage_colon_codes import ColonCode
from sage_colon_codes._common.runtime import switch

from . import peers
from .cases import (
    SEEDS,
    crc_checks,
    extended_quadratic_residue,
    fresh,
    generator,
    like,
    quadratic_residue,
    random_code,
    shifts,
)
from .report import Row, beside, check, size
from .timing import Timing, capped, once, repeated


def _distance(rows: Any) -> Timing:
    return repeated(lambda: ColonCode(fresh(rows)).minimum_distance())


def _asked(question: str, rows: Any) -> Timing:
    return capped(lambda: getattr(ColonCode(rows), question)())


def _family(name: str) -> list[Any]:
    return [like(generator(name), seed) for seed in SEEDS]


def _row(job: str, cases: list[Any], *arguments: Any) -> Row:
    return beside(job, size(cases[0]), cases, *arguments)


def _random(q: int, k: int, n: int) -> list[Any]:
    return [random_code(GF(q), k, n, seed) for seed in SEEDS]


def _distance_from_checks(checks: Any) -> Any:
    return ColonCode.from_parity_check(checks).minimum_distance()


def distances() -> Iterator[Row]:
    guava, once_each = peers.guava_minimum_weight, partial(_asked, "minimum_distance")
    yield _row("distance, random", _family("random128"), _distance, "GUAVA", guava, 3).headline()
    yield _row("random", _family("random128"), _distance, "Qubitserf", peers.qubitserf)
    yield _row("BCH", [generator("bch63")], _distance, "GUAVA", guava, 3)
    yield _row("random", _family("random48_gf3"), _distance, "GUAVA", guava, 1)
    yield _row("random", _family("random20_qq"), _distance)
    for q, k, n in ((2**255 - 19, 10, 20), (2, 70, 142), (2, 25, 1024)):
        yield _row("random", _random(q, k, n), once_each)
    yield _row(
        "quadratic residue, d = 19", [quadratic_residue(103)], _distance,
        "GUAVA, told that it is cyclic", partial(guava, cyclic=True), 10,
    )  # fmt: skip
    for name, rows, d in (
        ("quadratic residue", quadratic_residue(127), 19),
        ("BCH", codes.BCHCode(GF(2), 255, 17).generator_matrix(), 17),
        ("CRC-32", shifts(0x104C11DB7, 263), 6),
    ):
        timing = once_each(rows)
        check(name, timing.answer, d)
        yield beside(f"{name}, d = {d}", size(rows), [timing], lambda timing: timing)
    for name, polynomial, n, d in (("32", 0x104C11DB7, 12144, 4), ("32C", 0x11EDC6F41, 5275, 6)):
        timing = capped(partial(_distance_from_checks, crc_checks(polynomial, n)))
        check(f"CRC-{name}", timing.answer, d)
        code = size(matrix(GF(2), n - 32, n, sparse=True))
        yield beside(f"CRC-{name} from its checks, d = {d}", code, [timing], lambda timing: timing)


def words() -> Iterator[Row]:
    def points(rows: Any) -> Timing:
        return repeated(lambda: ColonCode(fresh(rows)).minimum_weight_points())

    def many(rows: Any) -> Timing:
        return capped(lambda: len(ColonCode(rows).minimum_weight_points()))

    peer = partial(peers.macaulay2_points, d=6)
    job = "lightest words, ternary Golay"
    yield _row(job, [generator("golay12")], points, "Macaulay2", peer, 500).headline()
    for name in ("random20_p61", "random20_qq", "random128"):
        yield _row("random", _family(name), many)


def distributions() -> Iterator[Row]:
    ours = partial(_asked, "weight_distribution")

    def by_sage(rows: Any) -> Timing:
        return capped(partial(LinearCode(rows).weight_distribution, "binary"), 90)

    def by_weighing(rows: Any) -> Timing:
        with switch.biased({"identities": inf}):
            return ours(rows)

    family = _random(2, 32, 64)
    yield _row("weight distribution, random", family, ours, "Sage", by_sage).headline()
    yield _row("random", family, ours, "weighing all words", by_weighing, 10).listed_if(False)
    yield _row("random", _random(2, 36, 72), ours)
    for p, q, d, count in ((71, 2, 12, 2982), (103, 2, 20, 1138150), (47, 3, 15, 415104)):
        timing = ours(rows := extended_quadratic_residue(p, q))
        check("quadratic residue", timing.answer[d], count)
        yield beside("extended quadratic residue", size(rows), [timing], lambda timing: timing)
    K = GF(4, "a")
    family = [matrix(K, 15, 30, Random(seed).choices(list(K), k=450)) for seed in SEEDS]
    for cases in (family, _random(2, 26, 4096)):
        yield _row("random", cases, ours)


def _alone(rows: Any) -> Timing:
    return once(ColonCode(rows).minimum_distance)


def processes() -> Iterator[Row]:
    """Two cores gain less than 2 on any machine, so the peer is what two separate searches gain."""
    import dask
    from dask.distributed import Client

    rows = quadratic_residue(151)[:, Random(0).sample(range(151), 150)]  # hides its structure
    job = "d of a punctured quadratic residue code"

    def ours(executor: Any, rows: Any) -> Timing:
        return once(partial(ColonCode(rows).minimum_distance, executor=executor))

    with ProcessPoolExecutor(2, get_context("fork")) as pool:
        both = list(pool.map(_alone, [rows, rows]))
        each = both[0]._replace(seconds=max(timing.seconds for timing in both) / 2)
        peer = "half of two separate searches", lambda _: each
        yield _row(f"{job}, two processes", [rows], partial(ours, pool), *peer, 0.85)
    with (
        dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}),
        Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client,
    ):
        client.run(_start)
        by_dask = partial(ours, client.get_executor())
        yield _row(f"{job}, two Dask workers", [rows], by_dask, *peer, 0.85)


def _start() -> None:
    """A worker imports this module, and so Sage, to run this. Start-up is not timed."""
