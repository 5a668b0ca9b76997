"""Decoding: by the paper's method, by the search, and by a code's structure."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from typing import Any, NamedTuple

from sage.all import GF, ZZ, LinearCode, codes, vector

from sage_colon_codes import ColonCode

from . import peers
from .cases import BENCHMARKS, SEEDS, called, fresh, generator, goppa_code, like, noisy, words
from .report import Row, beside, check, size
from .timing import Timing, capped, once, repeated


class Case(NamedTuple):
    rows: Any
    errors: int
    sent: Any
    received: list[Any]


def cases(name: str) -> list[Case]:
    """Return a named code, or five of its family in which the first word sent is the nearest."""
    rows, errors = BENCHMARKS[name]["generator"], BENCHMARKS[name]["errors"]
    if not name.startswith("random"):
        return [Case(rows, errors, words(name, "sent")[0], words(name, "received"))]

    def draw(seed: int) -> Case:
        drawn = like(rows, seed)
        return Case(drawn, errors, sum(drawn), [noisy(sum(drawn), errors, i)[0] for i in range(5)])

    def decodes(case: Case) -> bool:
        code = ColonCode(case.rows)
        return all(code.nearest_neighbors(w, errors) == [case.sent] for w in case.received)

    return list(islice(filter(decodes, map(draw, count())), len(SEEDS)))


def _row(name: str, job: str, *arguments: Any) -> Row:
    drawn = cases(name)
    return beside(f"{job}, {called(name)}", size(drawn[0].rows, drawn[0].errors), drawn, *arguments)


def _first(case: Case, algorithm: str | None = None) -> Timing:
    timing = repeated(
        lambda: ColonCode(fresh(case.rows)).colon_decode(case.received[0], algorithm=algorithm)
    )
    check("decoding", timing.answer, case.sent)
    return timing


def _later(decode: Callable[[Any], Any], received: list[Any], times: int = 25) -> Timing:
    decode(received[0])
    timing = repeated(lambda: [decode(word) for word in received[1:]], times)
    return timing._replace(seconds=timing.seconds / len(received[1:]))


def _recipe(case: Case) -> Timing:
    return capped(partial(peers.recipe, case.rows, case.received[0], case.errors), 25)


def _decodegb(case: Case) -> Timing:
    return peers.decodegb(case.rows, case.received[0])


def _points_by_singular(rows: Any) -> Timing:
    return capped(lambda: ColonCode(rows).minimum_weight_points("singular"))


def singular() -> Iterator[Row]:
    ours = partial(_first, algorithm="singular")
    yield _row("bch63", "decoding on Singular", ours, "decodegb.lib", _decodegb, 2).headline()
    for name in ("golay23", "bch31", "rs15"):
        yield _row(name, "decoding", ours, "literal recipe", _recipe, 5 * (name == "golay23"))
    yield _row("random20_qq", "decoding", ours)
    yield _row("random128", "decoding", ours)
    rows = codes.ReedSolomonCode(GF(32, "a"), ZZ(31), ZZ(21)).generator_matrix()
    case = Case(rows, 5, sum(rows), [noisy(sum(rows), 5, 0)[0]])
    yield beside("decoding, Reed-Solomon", size(rows, 5), [case], ours)
    hamming = codes.HammingCode(GF(2), 5).generator_matrix()
    for job, rows, d in (
        ("155 points, Hamming", hamming, 3),
        ("253 points, Golay", generator("golay23"), 7),
        ("759 points, Golay", generator("golay24"), 8),
    ):
        peer = partial(peers.macaulay2_points, d=d)
        yield beside(job, size(rows), [rows], _points_by_singular, "Macaulay2", peer)


def decoding() -> Iterator[Row]:
    def decoder(case: Case) -> Any:
        return LinearCode(fresh(case.rows)).decoder("InformationSet", case.errors).decode_to_code

    def first_by_sage(case: Case) -> Timing:
        return repeated(lambda: decoder(case)(case.received[0]))

    def later(case: Case) -> Timing:
        return _later(ColonCode(case.rows).colon_decode, case.received)

    def later_by_sage(case: Case) -> Timing:
        return _later(decoder(case), case.received)

    yield _row("golay23", "first word", _first, "literal recipe", _recipe, 1000).listed_if(False)
    yield _row("bch63", "first word", _first, "decodegb.lib", _decodegb, 50)
    for name, case in BENCHMARKS.items():
        if case["field"].order() > 1000:
            yield _row(name, "first word", _first)
            continue
        is_new = name in ("bch15", "golay24", "rs15", "random128", "random40_gf257")
        first = _row(name, "first word", _first, "InformationSet", first_by_sage, 1)
        if name == "random128":
            yield first._replace(job="decoding, random").headline()
        else:
            yield first.listed_if(is_new)
        yield _row(name, "later words", later, "InformationSet", later_by_sage, 1).listed_if(is_new)


def _algebraic(
    name: str, make: Callable[[], Any], errors: int, erased: int, peer: str
) -> Iterator[Row]:
    """A first word includes making Sage's code, for both."""
    sent, received = sum(make().generator_matrix()), []
    for seed in range(4):
        word, erasures = noisy(sent, errors, seed, erased)
        received.append(
            (word, vector(GF(2), [j in erasures for j in range(len(word))])) if erased else word
        )

    def first(decoder: Callable[[], Any]) -> Timing:
        timing = repeated(lambda: decoder().decode_to_code(received[0]), 15)
        check(name, timing.answer, sent)
        return timing

    def later(decoder: Callable[[], Any]) -> Timing:
        return _later(decoder().decode_to_code, received, 3)

    code = size(make().generator_matrix(), errors)
    for job, time in (("first word", first), ("later words", later)):
        yield beside(
            f"{job}, {name}", code, [time], lambda time: time(lambda: ColonCode(make()).decoder()),
            peer, lambda time: time(lambda: make().decoder(peer)), 1,
        )  # fmt: skip


def algebraic() -> Iterator[Row]:
    def reed_solomon(n: int, k: int) -> Callable[[], Any]:
        return lambda: codes.ReedSolomonCode(GF(n + 1, "a"), ZZ(n), ZZ(k))

    long = reed_solomon(255, 223)
    first, later = _algebraic("Reed-Solomon", long, 16, 0, "KeyEquationSyndrome")
    yield first._replace(job="decoding, Reed-Solomon").headline()
    yield later
    yield from _algebraic("Reed-Solomon, 16 erasures", long, 8, 16, "ErrorErasure")
    yield from _algebraic("BCH", lambda: codes.BCHCode(GF(2), 1023, 21), 10, 0, "UnderlyingGRS")
    for row in (
        *_algebraic("Reed-Solomon", long, 16, 0, "Gao"),
        *_algebraic("Reed-Solomon", reed_solomon(63, 43), 10, 0, "Gao"),
        *_algebraic("BCH", lambda: codes.BCHCode(GF(2), 255, 17), 8, 0, "UnderlyingGRS"),
    ):
        yield row.listed_if(False)
    yield from _goppa()


def _goppa() -> Iterator[Row]:
    """The size is that of Classic McEliece's smallest key."""
    source = goppa_code(12, 64, 3488)
    wrapped = once(partial(ColonCode, source))
    rows, decode = wrapped.answer.generator_matrix(), wrapped.answer.colon_decode
    yield beside(
        "generator matrix, Goppa", size(rows), [source], lambda _: wrapped._replace(answer=rows),
        "Sage", lambda source: once(source.generator_matrix), 10,
    )  # fmt: skip
    received = [noisy(sum(rows), 64, seed)[0] for seed in range(4)]
    first = once(partial(decode, received[0]))
    check("Goppa", first.answer, sum(rows))
    for job, timing in (("first word", first), ("later words", _later(decode, received))):
        yield beside(f"{job}, Goppa", size(rows, 64), [timing], lambda timing: timing)
