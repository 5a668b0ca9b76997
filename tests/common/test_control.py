"""Limits and progress bars."""

import io
import os
import subprocess
import sys
from random import Random

import oracle
import pytest
from oracle import BENCHMARKS
from sage.all import GF, codes, matrix, vector

from benchmarks.cases import words
from sage_colon_codes import ColonCode, TooLargeError, options
from sage_colon_codes._common.runtime import progress

SHUFFLED = Random(0).sample(range(63), 63)


def benchmark(name):
    code = ColonCode(BENCHMARKS[name]["generator"])
    return code, words(name, "received")[0], words(name, "sent")[0]


def ask_too_much():
    """Run in a process of its own, under a memory cap."""
    C, w, _ = benchmark("random128")
    bch, v, _ = benchmark("bch63")
    for call in (
        C.product_ideal(12).gens,
        lambda: C.nearest_neighbors(w, 20, algorithm="singular"),
        lambda: C.product_ideal(14).height("singular"),
        lambda: bch.augment(v).product_ideal(6).radical("singular"),
        lambda: bch.product_ideal(12).betti_numbers("singular"),
        bch.product_ideal(2).minimal_free_resolution,
    ):
        with pytest.raises(TooLargeError, match=r"needs about.*(flats|betti_numbers).*To lift"):
            call()
    for call in (C.weight_hierarchy, C.weight_distribution, C.product_ideal(64).associated_primes):
        with pytest.raises(TooLargeError):
            call()

    long = ColonCode(oracle.random_code(GF(2), 500, 1000, 0))
    far = oracle.random_word(GF(2), 1000, 0)
    with pytest.raises(TooLargeError, match=r"\d+ <= d_w <= \d+") as refusal:
        long.colon_decode(far)
    assert refusal.value.best_word in long
    assert (far - refusal.value.best_word).hamming_weight() == refusal.value.upper_bound
    c = sum(long.gens()[::2])
    assert long.colon_decode(c + vector(GF(2), 1000, {3: 1, 400: 1})) == c

    with pytest.raises(TooLargeError, match="31 <= d <= 31"):
        ColonCode(oracle.reed_solomon(GF(61), 60, 30)).minimum_weight_points()
    hamming = ColonCode(codes.HammingCode(GF(2), 10))
    c = sum(hamming.gens()[::2])
    assert hamming.colon_decode(c + vector(GF(2), 1023, {700: 1})) == c
    assert hamming.minimum_distance() == 3
    assert hamming.product_ideal(4).degree() == 1023 * 1022 // 6


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_DATA")
def test_asking_for_too_much_under_a_memory_cap():
    script = """if True:
        import resource, sage_colon_codes, test_control
        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
        test_control.ask_too_much()
    """
    path = os.pathsep.join(sys.path)
    subprocess.run(
        [sys.executable, "-c", script], check=True, env={**os.environ, "PYTHONPATH": path}
    )


def test_a_refusal_gives_true_bounds_and_can_be_lifted():
    C = ColonCode(BENCHMARKS["bch63"]["generator"][:, SHUFFLED])  # which hides that it is cyclic
    with options(max_steps=10**6), pytest.raises(TooLargeError) as refusal:
        C.minimum_distance()
    error = refusal.value
    assert error.lower_bound < 11 <= error.upper_bound == error.best_word.hamming_weight()
    assert error.best_word in C
    assert error.estimate > 10**6
    with options(max_entries=10**4), pytest.raises(TooLargeError, match="max_entries"):
        C.minimum_weight_points()
    with options(max_steps=None, max_entries=None):
        assert len(C.minimum_weight_points()) == 5670


@pytest.mark.parametrize("route", oracle.ROUTES)
def test_a_list_that_is_too_long(route):
    C = ColonCode([[1, 1, 1]], GF(2**16, "a") if route == "flats" else GF(32003))
    with options(max_entries=1000), pytest.raises(TooLargeError, match="max_entries"):
        C.nearest_neighbors([0, 0, 1], radius=3, algorithm=route)


def test_many_heavier_ties_do_not_stop_a_short_list():
    """The rows tie at weight 4; one difference of two rows has weight 2, and none other has."""
    K, triples = GF(2**61 - 1), [(1, i, i * i) for i in (1, 2, 3, 4, 5, 6, 7, 8, 8)]
    G = matrix.identity(K, 9).augment(matrix(K, triples))
    with options(max_entries=30):
        assert ColonCode(G).minimum_weight_points() == [vector(K, [0] * 7 + [-1, 1])]


def test_options_are_restored_and_typos_refused():
    before = options.max_terms
    with pytest.raises(AttributeError, match="no option"), options(max_terms=1, max_step=1):
        pass
    assert options.max_terms == before


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "age_weight", "wanted", "shown"),
    [
        (Terminal, 0, True, True),
        (Terminal, 0, False, False),
        (Terminal, 10**6, True, False),
        (io.StringIO, 0, True, False),
    ],
)
def test_progress_bar(monkeypatch, stream, age_weight, wanted, shown):
    monkeypatch.setattr(progress, "_DELAY", age_weight)
    monkeypatch.setattr(sys, "stderr", stream())
    with options(progress=wanted):
        benchmark("bch63")[0].minimum_distance()
    assert (" <= d <= " in sys.stderr.getvalue()) == bool(sys.stderr.getvalue()) == shown


def test_the_bar_names_its_round_and_never_passes_its_end(monkeypatch):
    monkeypatch.setattr(progress, "_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    with progress.Progress("search") as bar:
        for _ in range(2):
            bar.expect(1.1)
            for _ in range(13):
                bar.advance(0.1)
                bar._bar.refresh()
    assert "search, round 2: 100%" in sys.stderr.getvalue()
    assert "-0" not in sys.stderr.getvalue()


def test_a_refusal_never_advises_what_was_done():
    C, far = ColonCode(oracle.random_code(GF(2), 100, 200, 0)), oracle.random_word(GF(2), 200, 0)
    with options(max_steps=10**7):
        with pytest.raises(TooLargeError, match="max_errors"):
            C.colon_decode(far)
        for call in (lambda: C.colon_decode(far, 40), lambda: C.nearest_neighbors(far, 40)):
            with pytest.raises(TooLargeError) as refusal:
                call()
            assert "max_errors" not in str(refusal.value)


@pytest.mark.parametrize(("route", "k", "n"), [("flats", 100, 200), ("singular", 15, 32)])
def test_the_best_word_of_a_refusal_has_its_erased_entries(route, k, n):
    C, far = ColonCode(oracle.random_code(GF(2), k, n, 0)), oracle.random_word(GF(2), n, 0)
    with options(max_steps=10**7, max_generators=10), pytest.raises(TooLargeError) as refusal:
        C.colon_decode(far, erasures=[0, 1], algorithm=route)
    word = refusal.value.best_word
    assert word in C
    assert (far - word)[2:].hamming_weight() == refusal.value.upper_bound
    assert (str(word) in str(refusal.value)) == (n <= 32)
