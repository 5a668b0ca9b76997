"""No shortcut costs more than it saves. These tests count steps and never time."""

import oracle
import pytest
from oracle import BENCHMARKS
from sage.all import GF, QQ, Graph, codes, graphs, matrix, vector

from benchmarks.cases import goppa_code, noisy, simplex
from benchmarks.sparse_codes import bicycle
from sage_colon_codes import AmbiguousDecodingError, ColonCode, TooLargeError, options
from sage_colon_codes._common.runtime import meter, switch
from sage_colon_codes._flats.matroid import merging, weights
from sage_colon_codes._flats.search import search, structure
from sage_colon_codes._flats.search.algebraic import checks


@pytest.fixture
def steps(monkeypatch):
    """Count the steps of all meters together."""
    spent, spend = [], meter.Meter.spend
    monkeypatch.setattr(meter.Meter, "spend", lambda self, x: spent.append(x) or spend(self, x))
    return spent


def line(K, n):
    return ColonCode([[1] * n, list(range(n))], K)


def test_long_reed_solomon_codes_need_no_checks(monkeypatch, steps):
    monkeypatch.setattr(checks.Checks, "rows", None)
    assert line(QQ, 800).minimum_distance() == 799
    assert line(GF(65537), 65536).minimum_distance() == 65535
    assert line(QQ, 600).product_ideal(3).betti_numbers() == [4, 3]  # those of (x, y)^3
    C = line(QQ, 1000)
    assert C.colon_decode(noisy(sum(C.gens()), 50, 0)[0]) == sum(C.gens())
    assert sum(steps) < 10**9


@pytest.mark.parametrize("m", [13, 17])
def test_the_simplex_code_in_cyclic_order(steps, m):
    assert ColonCode(simplex(m)).minimum_distance() == 2 ** (m - 1)
    assert sum(steps) < 2**m * 30_000


def test_bounds_keep_to_their_steps_where_estimates_fail(steps):
    X, Z = bicycle(288)
    lower, upper, _ = ColonCode(Z.right_kernel_matrix()).distance_bounds(10**9, relative_to=X)
    assert lower <= 18 <= upper
    assert 10**9 / 2 < sum(steps) < 2 * 10**9
    steps.clear()
    light = matrix.identity(GF(2), 24).augment(matrix(GF(2), 24, 276))
    rest = oracle.random_code(GF(2), 40, 276, 0)
    C = ColonCode(light.stack(matrix(GF(2), 40, 24).augment(rest)))
    lower, upper, word = C.distance_bounds(10**9, relative_to=light)
    assert lower < upper == word.hamming_weight()
    assert 10**9 / 2 < sum(steps) < 2 * 10**9


def test_the_shifts_of_light_words_are_counted():
    n = 1200  # the shifts of x^4 - 1, whose words of weight 2 lie in a class of columns modulo 4
    entries = {(i, i + j): 1 for i in range(n - 4) for j in (0, 4)}
    words = ColonCode(matrix(GF(2), n - 4, n, entries, sparse=False))._routes.flats
    words.minimum_distance()
    list(words._context.look_for_shift())
    assert words._context.for_codewords.shift
    with words.meter("supports", None) as counted:
        assert words.supports(2, counted).shape[1] == 4 * (300 * 299 // 2)
    assert counted.spent > n * 4 * (300 * 299 // 2)


def test_the_relative_hierarchy_of_a_long_code(steps):
    G = oracle.random_code(GF(2), 5, 300, 0)
    outside = (
        [V.basis_matrix() * G for V in (GF(2) ** 5).subspaces(r) if (GF(2) ** 5).gen(0) not in V]
        for r in range(1, 5)
    )
    expected = [min(sum(map(bool, rows.columns())) for rows in alike) for alike in outside]
    assert ColonCode(G).weight_hierarchy(relative_to=G[:1]) == expected
    assert sum(steps) < 10**8


def test_the_golay_code_is_counted_by_merging():
    with oracle.using() as runs:
        T = ColonCode(BENCHMARKS["golay24"]["generator"]).tutte_polynomial()
    assert (T(2, 2), T(1, 1)) == (2**24, 1391040)  # the second counts the information sets
    assert runs["merging"] > 0 == runs["tree"] + runs["subcodes"]


def test_a_zero_column_over_an_extension_field():
    graph = Graph(graphs.Grid2dGraph(4, 4), loops=True)
    graph.add_edge((1, 1), (1, 1))
    with oracle.using() as runs:
        assert ColonCode.from_graph(graph, GF(9, "a")).tutte_polynomial()(1, 1) == 100352
    assert runs["merging"] > 0 == runs["tree"]


def test_a_goppa_code_that_repeats_a_point():
    E = GF(256, "a")
    g = goppa_code(8, 6)._generating_pol
    code = codes.GoppaCode(g, [*E, 2])
    C = ColonCode(code)
    known = C._routes.flats.structure
    assert len(list(known.examine())) > 4  # the steps of the proposals, and of their tests
    assert (known.checks, known.bound.lower) == (None, 1)
    with pytest.raises(AmbiguousDecodingError):
        C.colon_decode(vector(GF(2), 257, {256: 1}))
    assert C.minimum_distance() == ColonCode(code).minimum_distance() == 2


@pytest.mark.parametrize("error", [NotImplementedError, MemoryError, ZeroDivisionError])
def test_the_plain_method_goes_on_if_an_optional_one_fails(monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(switch, "ran", switch.ran.copy())
    monkeypatch.setattr(structure, "cyclic_checks", fail)
    monkeypatch.setattr(search, "find_shift", fail)
    monkeypatch.setattr(merging.Merging, "counts", fail)
    with (
        oracle.using("structure", "shifts", "merging") as runs,
        pytest.warns(RuntimeWarning, match=f"optional method '.*' failed with {error.__name__}"),
    ):
        assert ColonCode(BENCHMARKS["bch31"]["generator"]).minimum_distance() == 7
        assert ColonCode.from_graph(graphs.CompleteGraph(5)).tutte_polynomial()(1, 1) == 125
    assert runs["failure"] == 3


def test_the_meter_stops_work_that_no_estimate_refused():
    with options(max_steps=10), pytest.raises(RuntimeError, match="counting needs about 13 steps"):
        counter = meter.Meter("counting")
        for _ in range(20):
            counter.spend(1)


@pytest.mark.parametrize(
    ("owner", "name", "question"),
    [
        (merging.Merging, "counts", ColonCode.tutte_polynomial),
        (merging.Merging, "counts", ColonCode.weight_distribution),
        (merging.Merging, "counts", lambda C: C.product_ideal(40).betti_numbers()),
        (structure, "cyclic_checks", ColonCode.minimum_distance),
        (weights.Ascent, "step", lambda C: C.generalized_weight(2)),
    ],
)
def test_a_refusal_names_the_failure_that_led_to_it(monkeypatch, owner, name, question):
    def fail(*_):
        raise OverflowError("planted")

    monkeypatch.setattr(switch, "ran", switch.ran.copy())
    monkeypatch.setattr(owner, name, fail)
    C = ColonCode(codes.BCHCode(GF(2), 127, 21).generator_matrix())
    with (
        options(max_steps=10**8),
        pytest.warns(RuntimeWarning, match="planted"),
        pytest.raises(TooLargeError, match=r"Overflow.*planted") as caught,
    ):
        question(C)
    assert isinstance(caught.value.__cause__, OverflowError)


def test_a_level_is_solved_for_all_weights_where_that_costs_nothing(steps):
    """The second information set then meets the error, so that few rounds come before the last."""
    C = ColonCode(oracle.random_rows(GF(65537), 3, 2000, 0, False))
    word = sum(C.gens()) + vector(C.base_ring(), [1] + [0] * 1900 + [1] * 99)
    assert C.colon_decode(word) == sum(C.gens())
    assert sum(steps) < 4 * 10**9
