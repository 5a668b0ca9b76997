"""The colon in pieces, against enumeration."""

import io
import sys
from itertools import combinations

import oracle
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from oracle import SINGULAR_FIELDS, SMALL_FIELDS
from sage.all import GF, ZZ, codes, vector

from benchmarks.cases import generator, noisy
from sage_colon_codes import AmbiguousDecodingError, ColonCode, TooLargeError, options
from sage_colon_codes._common.runtime import progress
from sage_colon_codes._flats.search.words import LightWords


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.delattr(LightWords, "_search")


@pytest.mark.parametrize(
    ("K", "k", "n", "degenerate"),
    [*((K, 4, 8, False) for K in SMALL_FIELDS), *((K, 3, 7, True) for K in SINGULAR_FIELDS)],
    ids=str,
)
@pytest.mark.usefixtures("no_search")
def test_every_question_in_pieces(K, k, n, degenerate):
    G, w = oracle.random_rows(K, k, n, 1, degenerate), oracle.random_word(K, n, 1)
    (d, points), (t, nearest) = oracle.lightest(G), oracle.nearest(G, w)
    A = ColonCode(G).augment(w)
    errors = [vector(K, [*-G.solve_left(c), 1]) for c in nearest]
    with oracle.using("pieces") as runs:
        assert ColonCode(G).minimum_distance("singular") == d
        assert ColonCode(G).minimum_weight_points("singular") == points
        assert ColonCode(G).weight_hierarchy("singular") == oracle.hierarchy(G)
        assert ColonCode(G).nearest_neighbors(w, algorithm="singular") == nearest
        assert A.error_weight("singular") == t
        colon = oracle.plain(A.colon_ideal("singular"))
        if t:
            outside = ColonCode(G.stack(w)).minimum_weight_points("singular", relative_to=G)
            assert oracle.same_members(outside, errors)
            assert colon == oracle.ideal_of_points(colon.ring(), errors)
    assert runs["pieces"]


@pytest.mark.parametrize("q", [2, 3])
@pytest.mark.usefixtures("no_search")
def test_relative_weights_in_pieces(q):
    """The words inside a support are those that vanish on the other columns."""
    G = oracle.random_rows(GF(q), 4, 7, 3)
    gains = {
        missed: 3 - G[:, missed].rank() + G[:1, missed].rank()
        for size in range(8)
        for missed in combinations(range(7), size)
    }
    expected = [min(7 - len(missed) for missed in gains if gains[missed] >= r) for r in (1, 2, 3)]
    with oracle.using("pieces") as runs:
        assert ColonCode(G).weight_hierarchy("singular", relative_to=G[:1]) == expected
    assert runs["pieces"]


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.usefixtures("no_search")
def test_lists_and_erasures_in_pieces(q):
    K = GF(q, "a")
    G, w = oracle.random_rows(K, 4, 9, 2), oracle.random_word(K, 9, 2)
    words = oracle.codewords(G)
    with oracle.using("pieces") as runs:
        for radius in range(2, 6):
            expected = sorted(c for c in words if (w - c).hamming_weight() <= radius)
            assert ColonCode(G).nearest_neighbors(w, radius, algorithm="singular") == expected
        least = min((w - c)[:8].hamming_weight() for c in words)
        expected = sorted(c for c in words if (w - c)[:8].hamming_weight() == least)
        assert ColonCode(G).nearest_neighbors(w, erasures=[8], algorithm="singular") == expected
    assert runs["pieces"]


@pytest.mark.usefixtures("no_search")
def test_textbook_codes_under_the_default_limits():
    G = generator("bch63")
    with oracle.using() as runs:
        A = ColonCode(G).augment(noisy(sum(G), 5, 0)[0])
        assert A.original_code().colon_decode(A.received_word(), algorithm="singular") == sum(G)
        assert "5" in str(A.explain("singular"))
        hamming = ColonCode(codes.HammingCode(GF(2), 5).generator_matrix())
        assert len(hamming.minimum_weight_points("singular")) == 155
    assert runs["pieces"]


def test_the_six_ties_of_the_golay_code():
    w = vector(GF(2), [1] * 4 + [0] * 20)
    with oracle.using() as runs, pytest.raises(AmbiguousDecodingError) as tie:
        ColonCode(generator("golay24")).colon_decode(w, algorithm="singular")
    assert runs["pieces"]
    assert [(c - w).hamming_weight() for c in set(tie.value.neighbors)] == [4] * 6


def test_the_pieces_have_a_limit_with_true_bounds():
    G = codes.ReedSolomonCode(GF(32, "a"), ZZ(31), ZZ(21)).generator_matrix()
    with options(max_steps=10**8), pytest.raises(TooLargeError, match="Singular") as refusal:
        ColonCode(G).colon_decode(noisy(sum(G), 5, 0)[0], algorithm="singular")
    assert refusal.value.option == "max_steps"
    assert 0 < refusal.value.lower_bound <= 5 <= refusal.value.upper_bound


def test_the_pieces_show_a_bar_and_stop_at_an_alarm(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress, "_DELAY", 0)
    C = ColonCode(generator("golay24"))
    try:
        alarm(1.5)
        with options(progress=True), pytest.raises(AlarmInterrupt):
            C.minimum_weight_points("singular")
    finally:
        cancel_alarm()
    assert "I_" in sys.stderr.getvalue()
    assert ColonCode(oracle.PAPER, GF(2)).minimum_distance("singular") == 3
