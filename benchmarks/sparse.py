"""Sparse checks, many errors and all cosets."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from sage.all import GF, LinearCode, codes, matrix

from sage_colon_codes import ColonCode, TooLargeError

from . import peers
from .cases import SEEDS, fresh, noisy, random_code
from .report import Row, beside, check, size
from .sparse_codes import bicycle, hypergraph_product, ldpc, tanner_155, toric
from .timing import Timing, capped, once, repeated


def _shape(checks: Any, errors: int | None = None) -> str:
    return size(matrix(GF(2), checks.ncols() - checks.rank(), checks.ncols(), sparse=True), errors)


def _distance(pair: tuple[Any, Any]) -> Timing:
    """Time it from the checks: those of a code after ``None``, or both kinds of a quantum code."""
    sides = [pair] if pair[0] is None else [pair, pair[::-1]]

    def job() -> Any:
        return min(ColonCode.from_parity_check(H).minimum_distance(relative_to=D) for D, H in sides)

    return once(job) if pair[1].ncols() == 288 else repeated(job, 3)


def _circuit(d: int, graphlike: bool) -> Row:
    """The columns are the errors of Stim's rotated surface code, and one more check is logical."""
    checks, logical = peers.stim_checks(d, graphlike)

    def job() -> Any:
        subcode = ColonCode.from_parity_check(checks.stack(logical))
        try:
            return ColonCode.from_parity_check(checks).minimum_distance(relative_to=subcode)
        except TooLargeError as error:
            return f"refused, d >= {error.lower_bound}"

    timing = capped(job)
    name = f"circuit of distance {d}{', errors split into edges' * graphlike}"
    name += f", {timing.answer}" * (timing.answer != d)
    return beside(name, _shape(checks), [timing], lambda timing: timing)


def sparse() -> Iterator[Row]:
    def row(name: str, pair: tuple[Any, Any], d: int, *peer: Any) -> Row:
        timing = _distance(pair)
        check(name, timing.answer, d)
        return beside(f"{name}, d = {d}", _shape(pair[1]), [pair], lambda _: timing, *peer)

    clusters = "Qubitserf's clusters", peers.qubitserf_clusters
    yield row("toric code", toric(25), 25)
    product = hypergraph_product(*[ldpc(32, 24, 1)] * 2)
    yield row("quantum distance, hypergraph product", product, 8, *clusters, 2).headline()
    yield row("bivariate bicycle code", bicycle(288), 18, *clusters)
    yield row("bivariate bicycle code", bicycle(144), 12, *clusters)
    yield row("Tanner's code", (None, tanner_155()), 20)
    checks = ldpc(1000, 500)
    sent = sum(ColonCode.from_parity_check(checks).gens())

    def decode(word: Any) -> Timing:
        timing = once(lambda: ColonCode.from_parity_check(checks).colon_decode(word))
        check("LDPC", timing.answer, sent)
        return timing

    received = [noisy(sent, 30, seed)[0] for seed in SEEDS]
    yield beside("decoding, LDPC", _shape(checks, 30), received, decode)
    try:
        for d, graphlike in ((5, False), (7, False), (11, True)):
            yield _circuit(d, graphlike)
    except peers.NotInstalled as name:
        yield Row("circuits", "", "", "", f"skipped: {name} is not installed")


def cosets() -> Iterator[Row]:
    def within(errors: int, decode: Callable[[Any, Any], Any], case: tuple[Any, Any]) -> Timing:
        timing = capped(lambda: (decode(*case) - case[1]).hamming_weight() <= errors, 60)
        check("many errors", timing.answer in (True, None), True)
        return timing._replace(megabytes=0)

    for k, n, t in ((75, 150, 17), (100, 200, 22), (345, 431, 10)):
        family = [random_code(GF(2), k, n, seed) for seed in SEEDS]
        cases = [(rows, noisy(sum(rows), t, seed)[0]) for seed, rows in enumerate(family)]

        def ours(rows: Any, word: Any, t: int = t) -> Any:
            return ColonCode(rows).colon_decode(word, t, proof=False)

        def sages(rows: Any, word: Any, t: int = t) -> Any:
            return LinearCode(rows).decoder("InformationSet", t).decode_to_code(word)

        peer = ("InformationSet", partial(within, t, sages), 20) if t == 17 else ()
        yield beside(
            "proof=False, random", size(family[0], t), cases, partial(within, t, ours), *peer
        )
    family = [random_code(GF(2), 18, 36, seed) for seed in SEEDS]
    yield beside(
        "covering radius, random", size(family[0]), family,
        lambda rows: repeated(lambda: ColonCode(fresh(rows)).covering_radius()),
        "GUAVA", peers.guava_covering_radius, 10,
    ).headline()  # fmt: skip
    rows = codes.BinaryReedMullerCode(1, 5).generator_matrix()
    yield beside(
        "covering radius, Reed-Muller", size(rows), [rows],
        lambda rows: capped(ColonCode(rows).covering_radius),
    )  # fmt: skip
