"""Searches on other processes give the serial answers, or an error."""

import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context

import oracle
import pytest
from cysignals.alarm import AlarmInterrupt
from oracle import BENCHMARKS
from sage.all import GF, Matroid, QuadraticField

from benchmarks.cases import words
from sage_colon_codes import ColonCode
from sage_colon_codes._common.costs import work
from sage_colon_codes._common.runtime import meter


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(work, "TASK", 3 * 10**6)


def answers(executor):
    def code(name):
        return ColonCode(BENCHMARKS[name]["generator"])

    far = oracle.random_word(GF(2), 63, 0)
    roots = ColonCode(oracle.random_rows(QuadraticField(2, "r"), 4, 12, 0))
    return [
        code("bch63").minimum_distance(executor=executor),
        code("bch63").minimum_weight_points(executor=executor),
        code("bch63").nearest_neighbors(far, radius=9, executor=executor),
        code("bch31").weight_distribution(executor=executor),
        code("random20_p61").minimum_distance(executor=executor),
        code("random20_p61").tutte_polynomial(executor=executor),
        code("rs15").minimum_weight_points(executor=executor),
        roots.minimum_weight_points(executor=executor),
    ]


def check_many_words(executor):
    decode = ColonCode(BENCHMARKS["rs15"]["generator"]).colon_decode
    assert list(executor.map(decode, words("rs15", "received"))) == words("rs15", "sent")


class Counting(Executor):
    """Runs a piece only when its result is awaited, and counts those that wait."""

    _max_workers = 2

    def __init__(self):
        self.submitted = self.waiting = self.most_waiting = 0

    def submit(self, function, *arguments):
        self.submitted, self.waiting = self.submitted + 1, self.waiting + 1
        self.most_waiting = max(self.most_waiting, self.waiting)
        future = Future()
        future.set_result(None)

        def result(timeout=None):
            self.waiting -= 1
            return function(*arguments)

        def cancel():
            self.waiting -= 1

        future.result, future.cancel = result, cancel
        return future


def test_a_bounded_number_of_pieces_wait():
    executor = Counting()
    assert ColonCode(BENCHMARKS["random128"]["generator"]).minimum_distance(executor=executor) == 16
    assert executor.most_waiting == 8 < executor.submitted


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_process_pool(method):
    with ProcessPoolExecutor(2, get_context(method)) as executor:
        assert answers(executor) == answers(None)
        check_many_words(executor)


def test_thread_pool():
    with ThreadPoolExecutor(2) as executor:
        assert answers(executor) == answers(None)


def die_once(flag, function, *arguments):
    if not flag.exists():
        flag.touch()
        os._exit(1)
    return function(*arguments)


class Mortal(Executor):
    """The first worker to start a piece dies."""

    def __init__(self, executor, flag):
        self.submit = lambda *piece: executor.submit(die_once, flag, *piece)


def test_a_dead_worker_breaks_a_pool_and_not_the_code(tmp_path):
    C = ColonCode(BENCHMARKS["bch63"]["generator"])
    with ProcessPoolExecutor(2) as pool, pytest.raises(BrokenProcessPool):
        C.minimum_weight_points(executor=Mortal(pool, tmp_path / "died"))
    assert len(C.minimum_weight_points()) == 5670


def test_dask_cluster_on_loopback(tmp_path):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0", local_directory=str(tmp_path),
    )  # fmt: skip
    with cluster, distributed.Client(cluster) as client:
        assert answers(client.get_executor()) == answers(None)
        check_many_words(client.get_executor())
        mortal = Mortal(client.get_executor(), tmp_path / "died")
        points = ColonCode(BENCHMARKS["bch63"]["generator"]).minimum_weight_points(executor=mortal)
        assert (tmp_path / "died").exists()
        assert len(points) == 5670


class Watched(ThreadPoolExecutor):
    """Sends a signal from inside one of the calls that a search makes, and notes if that ended."""

    def __init__(self, place, number):
        super().__init__(1)
        self.place, self.number, self.log = place, number, []

    def signalling(self, place, function):
        def call(*arguments, **keywords):
            if place == self.place and not self.log:
                self.log.append("sent")
                signal.raise_signal(self.number)
                self.log.append("held")
            return function(*arguments, **keywords)

        return call

    def submit(self, *piece):
        future = self.signalling("submit", super().submit)(*piece)
        future.result = self.signalling("result", future.result)
        return future


@pytest.mark.parametrize("place", ["submit", "wait", "result"])
@pytest.mark.parametrize(
    ("number", "interrupt"), [(signal.SIGALRM, AlarmInterrupt), (signal.SIGINT, KeyboardInterrupt)]
)
def test_no_signal_cuts_a_call_of_the_executor(monkeypatch, place, number, interrupt):
    """A pool that is left with one of its locks held hangs at its next call."""
    G = oracle.random_code(GF(1009), 4, 14, 0)
    with Watched(place, number) as pool, oracle.using("tree", without=["merging"]):
        monkeypatch.setattr(meter, "wait", pool.signalling("wait", meter.wait))
        with pytest.raises(interrupt):
            ColonCode(G).tutte_polynomial(executor=pool)
        assert pool.log == ["sent", "held"]
        assert ColonCode(G).tutte_polynomial(executor=pool) == Matroid(G).tutte_polynomial()


def alarm_arrives():
    try:
        signal.raise_signal(signal.SIGALRM)
    except AlarmInterrupt:
        return True
    return False


def test_a_worker_that_a_search_has_started_still_gets_its_alarms():
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        with oracle.using("tree", without=["merging"]):
            ColonCode(oracle.random_code(GF(1009), 4, 14, 0)).tutte_polynomial(executor=pool)
        assert pool._processes
        assert pool.submit(alarm_arrives).result()
