"""Minimum distances, lightest words and weight distributions; on one process and on two."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random
from typing import Any

from sage.all import GF, codes

from sage_colon_codes import ColonCode

from . import peers
from .cases import SEEDS, fresh, generator, like, quadratic_residue, random_code, shifts
from .report import Row, beside, check, size
from .timing import Timing, capped, once, repeated

#: Random binary codes with a target against the first release: k, n, the question and the target.
LONG = [
    (64, 128, "minimum_distance", 3),
    (70, 142, "minimum_distance", 5),
    (25, 1024, "minimum_distance", 5),
    (26, 4096, "weight_distribution", 20),
]


def _distance(rows: Any) -> Timing:
    return repeated(lambda: ColonCode(fresh(rows)).minimum_distance())


def _asked(question: str, rows: Any) -> Timing:
    return capped(lambda: getattr(ColonCode(rows), question)())


def _family(name: str) -> list[Any]:
    return [like(generator(name), seed) for seed in SEEDS]


def _row(job: str, cases: list[Any], *arguments: Any) -> Row:
    return beside(job, size(cases[0]), cases, *arguments)


def distances() -> Iterator[Row]:
    guava = peers.guava_minimum_weight
    yield _row("bch63", [generator("bch63")], _distance, "GUAVA", guava, 3)
    yield _row("random", _family("random128"), _distance, "GUAVA", guava, 3)
    yield _row("random", _family("random128"), _distance, "Qubitserf", peers.qubitserf)
    yield _row("random", _family("random48_gf3"), _distance, "GUAVA", guava, 1)
    for name in ("random24_gf7", "random20_p61", "random20_qq"):
        yield _row("random", _family(name), _distance)
    for k, n, question, _ in LONG[1:3]:
        yield _row(
            "random", [random_code(GF(2), k, n, seed) for seed in SEEDS], partial(_asked, question)
        )
    cyclic = partial(guava, cyclic=True)
    yield _row(
        "quadratic residue, d = 19",
        [quadratic_residue(103)],
        _distance,
        "GUAVA, told that it is cyclic",
        cyclic,
        10,
    )
    textbook = [("quadratic residue", quadratic_residue(127), 19)]
    textbook += [
        ("BCH", codes.BCHCode(GF(2), n, d).generator_matrix(), d)
        for n, d in ((127, 21), (255, 9), (255, 17), (511, 7))
    ]
    textbook += [("CRC-32", shifts(0x104C11DB7, k), d) for k, d in ((263, 6), (2975, 4))]
    for name, rows, d in textbook:
        timing = _asked("minimum_distance", rows)
        check(name, timing.answer, d)
        yield beside(f"{name}, d = {d}", size(rows), [timing], lambda timing: timing)


def words() -> Iterator[Row]:
    def points(rows: Any) -> Timing:
        return repeated(lambda: ColonCode(fresh(rows)).minimum_weight_points())

    def many(rows: Any) -> Timing:
        return capped(lambda: len(ColonCode(rows).minimum_weight_points()))

    yield _row(
        "points of golay12",
        [generator("golay12")],
        points,
        "Macaulay2",
        partial(peers.macaulay2_points, d=6),
        500,
    )
    for name in ("random24_gf7", "random20_p61", "random20_qq", "random128"):
        yield _row("points, random", _family(name), many)
    k, n, question, _ = LONG[3]
    yield _row(
        "weight distribution, random",
        [random_code(GF(2), k, n, seed) for seed in SEEDS],
        partial(_asked, question),
    )


def processes() -> Iterator[Row]:
    rows = quadratic_residue(151)[:, Random(0).sample(range(151), 150)]  # hides its structure
    alone = once(ColonCode(rows).minimum_distance)

    def row(job: str, executor: Any, target: float) -> Row:
        def ours(rows: Any) -> Timing:
            return once(partial(ColonCode(rows).minimum_distance, executor=executor))

        return _row(
            f"d of a punctured quadratic residue code, {job}",
            [rows],
            ours,
            "one process",
            lambda _: alone,
            target,
        )

    with ProcessPoolExecutor(2) as pool:
        yield row("two processes", pool, 1.6)
    from dask.distributed import Client

    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        client.run(_start)
        yield row("two Dask workers", client.get_executor(), 1.5)


def _start() -> None:
    """A worker imports this module, and so Sage, to run this. Start-up is not timed."""
