"""
Ctrl-C and alarms stop a computation and leave nothing behind.

Each signal is sent from a chosen point of the computation, so no test depends on a clock.
"""

import os
import signal
from contextlib import suppress
from itertools import count

import oracle
import pytest
from cysignals.alarm import AlarmInterrupt
from cysignals.pysignals import changesignal, getossignal, python_os_handler
from oracle import BENCHMARKS, PAPER
from sage.all import GF
from sage.libs.singular.option import opt

from benchmarks.cases import words
from sage_colon_codes import ColonCode, code
from sage_colon_codes._common import elimination
from sage_colon_codes._common.arrays.arithmetic import arithmetic
from sage_colon_codes._common.forms import relations
from sage_colon_codes._common.runtime.progress import Progress

SIGNALS = {signal.SIGINT: KeyboardInterrupt, signal.SIGALRM: AlarmInterrupt}
each_signal = pytest.mark.parametrize("number", SIGNALS)


def named(name):
    return ColonCode(BENCHMARKS[name]["generator"])


def handlers():
    return [signal.getsignal(signal.SIGINT), *map(getossignal, SIGNALS)]


def sage_may_jump():
    """Say whether Sage's handlers, which jump out of compiled code, would get a signal now."""
    return any(getossignal(number) != python_os_handler for number in SIGNALS)


def before(monkeypatch, owner, name, action):
    """Run ``action`` at the start of each call of a function."""
    function = getattr(owner, name)

    def patched(*args, **kwargs):
        action()
        return function(*args, **kwargs)

    monkeypatch.setattr(owner, name, patched)


QUESTIONS = [
    ("golay23", lambda C: C.colon_decode(words("golay23", "received")[0], algorithm="singular"),
     words("golay23", "sent")[0]),
    ("golay11", lambda C: len(C.minimum_weight_points("singular")), 66),
    ("golay11", lambda C: len(C.product_ideal(6).associated_primes("singular")), 67),
    ("golay11", lambda C: len(C.product_ideal(6).associated_primes()), 67),
    ("golay11", lambda C: len(C.product_ideal(5).gens()), 252),
    ("bch63", lambda C: len(C.minimum_weight_points()), 5670),
    ("golay24", lambda C: C.weight_hierarchy()[:4], [8, 12, 14, 15]),
    ("random20_qq", lambda C: C.minimum_distance(), 13),
]  # fmt: skip


@pytest.mark.parametrize(("number", "step"), [(signal.SIGINT, 1), (signal.SIGALRM, 3)])
@pytest.mark.parametrize(("name", "question", "answer"), QUESTIONS)
def test_a_signal_leaves_nothing_behind(monkeypatch, name, question, answer, number, step):
    C, steps, jumps, parent = named(name), count(1), [], os.getpid()
    state = opt["red_sb"], opt["deg_bound"], handlers()

    def send():
        if os.getpid() != parent:  # Singular's process has bars of its own
            return
        jumps.append(sage_may_jump())
        if next(steps) == step:
            signal.raise_signal(number)

    before(monkeypatch, Progress, "advance", send)
    with pytest.raises(SIGNALS[number]):
        question(C)
    assert jumps == [False] * step
    assert (opt["red_sb"], opt["deg_bound"], handlers()) == state
    assert question(C) == answer
    assert handlers() == state[2]


@each_signal
@pytest.mark.parametrize("turned_into_an_error", [False, True])
def test_a_signal_that_a_library_catches_still_arrives(monkeypatch, number, turned_into_an_error):
    """Sage 9.5 catches everything as it makes a vector space, and NumPy as it makes an array."""

    def careless():
        with suppress(BaseException):
            signal.raise_signal(number)
        if turned_into_an_error:
            raise ValueError("underlying object cannot be an integer")

    before(monkeypatch, code, "as_word", careless)
    with pytest.raises(SIGNALS[number]):
        ColonCode(PAPER, GF(2)).colon_decode([0] * 6)


def test_the_users_own_handler_gets_the_signal_once(monkeypatch):
    received, C = [], ColonCode(PAPER, GF(2))
    before(monkeypatch, code, "as_word", lambda: signal.raise_signal(signal.SIGALRM))
    with changesignal(signal.SIGALRM, lambda number, _: received.append(number)):
        assert C.colon_decode([1, 0, 0, 0, 0, 0]).is_zero()
    assert received == [signal.SIGALRM]


def test_sage_elements_are_multiplied_under_a_guard_whatever_the_code():
    class Probe:
        def __mul__(self, other):
            return sage_may_jump()

        __add__ = __mul__

    field = arithmetic(GF(2**20, "a"))
    probes = field.encode([Probe()])
    assert sage_may_jump()
    assert [*field.multiply(probes, probes), *field.add(probes, probes)] == [False, False]


def test_long_linear_algebra_can_still_be_cut_short(monkeypatch):
    jumps, large = [], ColonCode(oracle.random_rows(GF(3), 100, 120, 0))
    before(monkeypatch, code, "as_word", lambda: jumps.append(sage_may_jump()))
    assert large.colon_decode([0] * 120).is_zero()
    assert jumps == [True]

    class Large:
        def dimensions(self):
            return 1, 1

        def base_ring(self):
            return GF(2)

        def echelon_form(self):
            jumps.append(sage_may_jump())
            signal.raise_signal(signal.SIGINT)

    state, C = handlers(), ColonCode(PAPER, GF(2))
    monkeypatch.setattr(relations, "eliminated", lambda _: elimination.eliminated(Large()))
    monkeypatch.setattr(elimination, "is_small", lambda _: False)
    with pytest.raises(KeyboardInterrupt):
        C.product_ideal(4).radical().gens()
    assert jumps == [True, True]
    assert handlers() == state
