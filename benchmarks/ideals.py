"""Betti numbers, decompositions, colons and powers; Tutte polynomials and generalized weights."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any

from sage.all import GF, QQ, Matroid, codes, graphs, matrix

from sage_colon_codes import ColonCode

from . import peers
from .cases import (
    BENCHMARKS,
    SEEDS,
    called,
    fresh,
    generator,
    klein,
    random_code,
    root_system,
    textbook_ideals,
    words,
)
from .report import Row, beside, size
from .timing import Timing, capped, once, peak_megabytes, repeated


def _row(
    job: str,
    cases: list[Any],
    question: Callable[[ColonCode], Any],
    *peer: Any,
    run: Any = repeated,
) -> Row:
    """Ask a question of the code of each matrix, which is built anew each time."""
    return beside(
        job,
        size(cases[0]),
        cases,
        lambda rows: run(lambda: question(ColonCode(fresh(rows)))),
        *peer,
    )


def ideals() -> Iterator[Row]:
    def betti_numbers(name: str, s: int) -> Row:
        return _row(
            f"Betti numbers of I_{s}, {called(name)}", [generator(name)],
            lambda code: code.product_ideal(s).betti_numbers(),
            "Macaulay2", partial(peers.macaulay2_betti_numbers, s=s), 100,
        )  # fmt: skip

    yield betti_numbers("golay12", 7).headline()
    yield betti_numbers("bch15", 6)

    def everything(golay: ColonCode) -> Any:
        tables = [golay.product_ideal(s).betti_table() for s in range(1, 25)]
        return tables and golay.weight_hierarchy() and golay.tutte_polynomial()

    def tutte(rows: Any) -> Timing:
        return capped(lambda: Matroid(matrix=rows).tutte_polynomial(), 60)

    golay, ternary = [generator("golay24")], peers.all_products(generator("golay11"), 7)
    yield _row(
        "24 Betti tables and hierarchy, Golay",
        golay,
        everything,
        "Sage's Tutte polynomial",
        tutte,
        20,
        run=capped,
    )
    yield _row(
        "primary decomposition of I_7, Golay", [generator("golay11")],
        lambda code: len(code.product_ideal(7).primary_decomposition()),
        "Sage", lambda _: capped(lambda: len(ternary.primary_decomposition()), 30), 100,
    )  # fmt: skip
    yield _row(
        "the 38756 primes of I_13, Golay",
        golay,
        lambda code: len(code.product_ideal(13).associated_primes()),
        run=capped,
    )


#: Each question to Singular, by its name here and in Macaulay2.
_STRUCTURE = {
    ("saturation", "saturate"): lambda J: J.saturation("singular")[0],
    ("decomposition", "primaryDecomposition"): lambda J: J.primary_decomposition("singular"),
    ("resolution", "res"): lambda J: J.minimal_free_resolution(),
}


_LISTED = ("Reed-Solomon", 6), ("ternary Golay", 8), ("D4", 9), ("H3", 11), ("A4", 5)
_HEADLINES = ("decomposition", "D4", 9), ("resolution", "Reed-Solomon", 6)


def _by_singular(rows: Any, s: int, question: Callable[[Any], Any]) -> tuple[Timing, Timing]:
    """
    Time a first call in a new process, and a later call on an ideal that is made anew. The memory
    of the first includes that of Singular's own process.
    """

    def call() -> Timing:
        ideal = ColonCode(fresh(rows)).product_ideal(s)
        seconds, found, _ = once(partial(question, ideal))
        if hasattr(found, "ranks"):
            answer = found.ranks()[1:]
        elif hasattr(found, "gens"):
            answer = sorted(f.degree() for f in found.gens())
        else:
            answer = sorted(q.height() for q in found) if hasattr(found[0], "gens") else found
        return Timing(seconds, answer)

    def job() -> tuple[Timing, Timing]:
        before = peak_megabytes()
        first = call()
        megabytes = peak_megabytes() - before
        later = sorted(call() for _ in range(3 if first.seconds < 0.5 else 1))
        return first._replace(megabytes=megabytes), later[len(later) // 2]

    return capped(job, 120).answer or (Timing(60), Timing(60))


def _first_and_later(
    job: str, rows: Any, s: int, question: Any, name: str, peer: Any
) -> tuple[Row, Row]:
    """Return the rows of a first and of a later call, beside one run of the peer."""
    peer = cache(peer)
    return tuple(
        beside(title, size(rows), [timing], lambda timing: timing, name, lambda _: peer())
        for title, timing in zip(
            (job, f"{job}, later"), _by_singular(rows, s, question), strict=True
        )
    )


def structure() -> Iterator[Row]:
    for name, rows, degrees in textbook_ideals():
        for s, ((job, theirs), question) in product(degrees, _STRUCTURE.items()):
            first, later = _first_and_later(
                f"{job} on Singular, I_{s}, {name}", rows, s, question,
                "Macaulay2", partial(peers.macaulay2_structure, rows, s, theirs),
            )  # fmt: skip
            is_listed = (name, s) in _LISTED
            yield first.headline() if (job, name, s) in _HEADLINES else first.listed_if(is_listed)
            yield later.listed_if(is_listed)
    for name, s in (("golay11", 6), ("golay11", 8), ("bch15", 6)):
        yield from _first_and_later(
            f"Betti numbers on Singular, I_{s}, {called(name)}", generator(name), s,
            lambda ideal: ideal.betti_numbers("singular"),
            "minimalBetti", partial(peers.macaulay2_betti_numbers, generator(name), s),
        )  # fmt: skip


def _colon(name: str, algorithm: str | None = None, plain: bool = False) -> Timing:
    """Time ``I_(t+1) : T^t`` as the paper writes it, from a new ideal up to generators."""
    t, word = BENCHMARKS[name]["errors"], words(name, "received")[0]

    def ideals() -> tuple[Any, Any]:
        ideal = ColonCode(generator(name)).augment(word).product_ideal(t + 1)
        return ideal, ideal.ring().ideal(ideal.ring().gens()[-1] ** t)

    if not plain:
        pairs = iter([ideals() for _ in range(10)])
        return repeated(
            lambda: sorted((pair := next(pairs))[0].quotient(pair[1], algorithm).gens())
        )
    ideal, power = ideals()
    timing = once(partial(ideal.ring().ideal(list(ideal.gens())).quotient, power))
    return timing._replace(answer=sorted(timing.answer.groebner_basis()))


def _generators(job: str, rows: Any, make: Callable[[ColonCode], Any]) -> Row:
    """Both start from the components."""

    def ours(_: Any) -> Timing:
        ideal = make(ColonCode(rows))
        return once(lambda: ideal.gens() and ideal)

    def theirs(_: Any) -> Timing:
        first, *others = (
            q.ring().ideal(list(q.gens())) for q in make(ColonCode(rows)).primary_decomposition()
        )
        return capped(lambda: first.intersection(*others), 30)

    return beside(job, size(rows), [rows], ours, "Sage's intersection", theirs, 1)


def colons() -> Iterator[Row]:
    def row(name: str, job: str, *arguments: Any) -> Row:
        return beside(
            f"{job}, {called(name)}",
            size(generator(name), BENCHMARKS[name]["errors"]),
            [name],
            *arguments,
        )

    def colon_ideal(name: str) -> Timing:
        word = words(name, "received")[0]
        return repeated(
            lambda: sorted(ColonCode(generator(name)).augment(word).colon_ideal("singular").gens())
        )

    yield row(
        "golay23", "quotient by T^t", _colon, "Sage's quotient", partial(_colon, plain=True), 1000
    )
    yield row(
        "golay23",
        'quotient by T^t, "singular"',
        partial(_colon, algorithm="singular"),
        'colon_ideal("singular")',
        colon_ideal,
        0.5,
    ).listed_if(False)
    planes = matrix.identity(QQ, 4).augment(matrix([[1, 1, 1, 1], [1, 2, 3, 5]]).transpose())
    yield row("random128", "quotient by T^t", _colon)
    yield _row(
        "fourth symbolic power of 15 lines", [planes],
        lambda code: sorted(f.degree() for f in code.product_ideal(5).symbolic_power(4).gens()),
        "Macaulay2", partial(peers.macaulay2_symbolic_power, s=5, m=4), 20,
    )  # fmt: skip
    yield _generators(
        "generators of Klein's 49 points", klein(), lambda code: code.product_ideal(19).radical()
    )
    yield _generators(
        "generators of the saturation of Klein's I_19",
        klein(),
        lambda code: code.product_ideal(19).saturation()[0],
    )


def counts() -> Iterator[Row]:
    for name, graph, target in (
        ("dodecahedron", graphs.DodecahedralGraph(), 5),
        ("wheel", graphs.WheelGraph(20), 1),
        ("5 by 5 grid", graphs.Grid2dGraph(5, 5), 5),
        ("K_10", graphs.CompleteGraph(10), 5),
        ("K_12", graphs.CompleteGraph(12), 0),
    ):
        rows = [ColonCode.from_graph(graph).generator_matrix()]
        peer = ("Sage", lambda _, graph=graph: capped(graph.tutte_polynomial, 30), target)
        row = _row(f"Tutte polynomial, {name}", rows, ColonCode.tutte_polynomial, *peer)
        yield row.headline() if name == "dodecahedron" else row.listed_if(name != "K_10")
    yield _row(
        "Tutte polynomial, E7",
        [root_system("E7")],
        ColonCode.tutte_polynomial,
        run=capped,
    )
    for name, cases in (
        ("Reed-Muller", [codes.BinaryReedMullerCode(2, 5).generator_matrix()]),
        ("random", [random_code(GF(2), 16, 32, seed) for seed in SEEDS]),
    ):
        yield _row(f"hierarchy, {name}", cases, ColonCode.weight_hierarchy)
    yield _row(
        "hierarchy relative to 4 rows, random", [random_code(GF(2), 9, 22, seed) for seed in SEEDS],
        lambda code: code.weight_hierarchy(relative_to=code.generator_matrix()[:4]),
        "GHWs", lambda rows: peers.ghws_relative_hierarchy(rows, rows[:4]), 20,
    )  # fmt: skip
