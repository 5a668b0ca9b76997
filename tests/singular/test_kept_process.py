"""The kept child: when it is used, when it is not, and what it must not hold or miss."""

import os
import select
import signal
from concurrent.futures import ThreadPoolExecutor
from time import sleep

import pytest
from cysignals.alarm import AlarmInterrupt
from oracle import PAPER
from sage.all import GF, QQ, QuadraticField

from sage_colon_codes import ColonCode, TooLargeError, options
from sage_colon_codes._common import costs
from sage_colon_codes._common.runtime import switch
from sage_colon_codes._singular import process


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """On a busy machine a child must not be dropped for being slow or idle."""
    for name in ("QUICK_SECONDS", "IDLE_SECONDS", "LIFETIME_SECONDS"):
        monkeypatch.setattr(costs.ideals, name, 600)


def pid(meter):
    return os.getpid()


def settings(meter):
    return os.getpid(), options.max_terms, switch.bias("pieces")


def fail(meter):
    raise ZeroDivisionError


def crash(meter):
    os._exit(14)


def spin(meter):
    sum(iter(int, 1))


def alarm_the_parent(meter):
    os.kill(os.getppid(), signal.SIGALRM)
    spin(meter)


def note_and_spin(path, meter):
    path.write_text(str(os.getpid()))
    spin(meter)


def wait_for(path, meter):
    while not (path.exists() and path.read_text()):
        sleep(0.01)
    return "second"


def ask(function=pid, is_small=True):
    return process.in_child([(function, ())], "", is_small)


def is_gone(number):
    try:
        os.kill(number, 0)
    except ProcessLookupError:
        return True
    return False


def test_small_tasks_share_a_child_and_a_large_one_gets_a_fork():
    first = ask()
    assert ask() == first != os.getpid()
    second = ask(is_small=False)
    assert second != first and is_gone(first)
    assert ask() == second


@pytest.mark.parametrize(
    "K", [GF(2), GF(9, "a"), GF(2**20, "a"), QQ, QuadraticField(2, "r")], ids=str
)
def test_questions_over_a_new_field_go_to_the_kept_child(K):
    first = ask()
    C = ColonCode(PAPER, K)
    assert C.minimum_weight_points("singular") == C.minimum_weight_points()
    assert C.product_ideal(4).saturation("singular") == C.product_ideal(4).saturation()
    assert ask() == first


@pytest.mark.parametrize("name", ["QUICK_SECONDS", "LIFETIME_SECONDS"])
def test_a_slow_or_old_child_is_not_kept(monkeypatch, name):
    monkeypatch.setattr(costs.ideals, name, 0)
    assert is_gone(ask())


@pytest.mark.parametrize(
    ("function", "error"),
    [(fail, ZeroDivisionError), (crash, MemoryError), (alarm_the_parent, AlarmInterrupt)],
)
def test_a_kept_child_ends_with_a_task_that_has_no_answer(function, error):
    first = ask()
    with pytest.raises(error):
        ask(function)
    assert is_gone(first)
    assert ask() != first


def test_an_idle_child_ends_and_the_next_call_starts_another(monkeypatch):
    monkeypatch.setattr(costs.ideals, "IDLE_SECONDS", 0.01)
    first = ask()
    before = signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        assert os.waitpid(first, 0) == (first, 0)
        assert ask() != first
    finally:
        signal.signal(signal.SIGPIPE, before)


def test_a_child_that_ends_before_it_reads_the_task_is_no_error(monkeypatch):
    first, send = ask(), process._Child.send
    os.kill(first, signal.SIGSTOP)

    def send_and_kill(child, order):
        assert send(child, order)
        os.kill(first, signal.SIGKILL)
        return True

    monkeypatch.setattr(process._Child, "send", send_and_kill)
    assert ask() != first


def test_a_task_that_cannot_be_pickled_gets_a_fork():
    ask()
    assert ask(lambda meter: 7) == 7


def test_the_child_holds_no_pipe_of_the_user():
    reader, writer = os.pipe()
    first = ask()
    os.close(writer)
    assert select.select([reader], [], [], 0)[0] and os.read(reader, 1) == b""
    os.close(reader)
    assert ask() == first


def test_the_child_sees_later_options():
    first = ask()
    with options(max_terms=5), switch.biased({"pieces": 0.5}):
        assert ask(settings) == (first, 5, 0.5)
    assert ask(settings) == (first, options.max_terms, 1)


def test_no_other_thread_or_fork_uses_the_child():
    first = ask()
    with ThreadPoolExecutor(1) as pool:
        assert is_gone(pool.submit(ask).result())
    fork = os.fork()
    if not fork:
        try:
            os._exit(int(ask() == first))
        finally:
            os._exit(2)
    assert os.waitpid(fork, 0)[1] == 0
    assert ask() == first


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN])
def test_a_users_max_steps_stops_singular(monkeypatch, handler):
    monkeypatch.setattr(costs.ideals, "STARTING_SECONDS", 0.1)
    before = signal.signal(signal.SIGCHLD, handler)
    try:
        with options(max_steps=10**8), pytest.raises(TooLargeError, match="max_steps=None") as stop:
            ask(spin)
    finally:
        signal.signal(signal.SIGCHLD, before or signal.SIG_DFL)
    assert stop.value.option == "max_steps" and stop.value.estimate > 10**8


def test_only_a_limit_that_the_user_has_set_bounds_the_time():
    assert process._allowed_seconds() == 0
    for steps, seconds in [(int("200000000000"), 201), (None, 0), (10**40, 0)]:
        with options(max_steps=steps):
            assert process._allowed_seconds() == pytest.approx(seconds)
    assert process._allowed_seconds() == 0


def test_the_first_answer_ends_the_other_ways(tmp_path):
    path = tmp_path / "pid"
    assert process.in_child([(note_and_spin, (path,)), (wait_for, (path,))], "", True) == "second"
    assert is_gone(int(path.read_text()))
    assert process.in_child([(crash, ()), (fail, ()), (pid, ())], "", True) == ask()
    with pytest.raises(MemoryError):
        process.in_child([(crash, ()), (fail, ())], "", True)
