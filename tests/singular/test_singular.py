"""Singular's process, and what must never reach it or come from it."""

import os
import signal
import subprocess
import sys
from random import Random

import oracle
import pytest
from cysignals.alarm import AlarmInterrupt
from oracle import PAPER
from sage.all import (
    GF,
    QQ,
    CyclotomicField,
    FunctionField,
    NumberField,
    QQbar,
    QuadraticField,
    matrix,
)
from sage.libs.singular.option import opt, opt_ctx

from benchmarks.cases import textbook_ideals
from sage_colon_codes import ColonCode
from sage_colon_codes._singular import colon, session


def distance_with(monkeypatch, worker):
    monkeypatch.setattr(colon, "lowest_part", lambda *_: worker())
    return ColonCode(PAPER, GF(2)).minimum_distance("singular")


def test_the_users_singular_options_do_not_change_answers():
    with opt_ctx(deg_bound=2, red_sb=False):
        assert ColonCode(PAPER, GF(2)).product_ideal(4).degree("singular") == 4
        assert opt["deg_bound"] == 2


@pytest.fixture(params=[signal.SIG_DFL, signal.SIG_IGN], ids=["waited for", "ignored"])
def children(request):
    before = signal.signal(signal.SIGCHLD, request.param)
    yield request.param
    signal.signal(signal.SIGCHLD, signal.SIG_DFL if before is None else before)


def test_the_answer_arrives(children):
    assert ColonCode(PAPER, GF(2)).minimum_distance("singular") == 3


@pytest.mark.parametrize(
    ("end", "error", "cause"),
    [
        (lambda: os._exit(14), MemoryError, "ran out of memory"),
        (lambda: signal.raise_signal(signal.SIGKILL), MemoryError, "was killed"),
        (lambda: signal.raise_signal(signal.SIGSEGV), RuntimeError, "crashed with SIGSEGV"),
        (os.abort, RuntimeError, "crashed with SIGABRT"),
        (lambda: os._exit(2), RuntimeError, "exit code 2"),
        (lambda: 1 // 0, ZeroDivisionError, "zero"),
    ],
)
def test_the_end_of_singular_names_its_cause(monkeypatch, children, end, error, cause):
    if children is signal.SIG_IGN and error is not ZeroDivisionError:
        error, cause = RuntimeError, "ignored SIGCHLD"
    with pytest.raises(error, match=cause):
        distance_with(monkeypatch, end)


def test_an_alarm_stops_singular_and_its_process(monkeypatch, tmp_path):
    parent = os.getpid()

    def hang():
        (tmp_path / "pid").write_text(str(os.getpid()))
        os.kill(parent, signal.SIGALRM)
        while True:
            signal.pause()

    with pytest.raises(AlarmInterrupt):
        distance_with(monkeypatch, hang)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_singular_ends_with_its_parent(number):
    """The worker holds Python's lock, as Singular does, and the pipe that is read here."""
    script = """if True:
        import os, sys
        from sage_colon_codes import ColonCode
        from sage_colon_codes._singular import colon
        from sage.rings.rational_field import QQ

        def for_ever(*_):
            print("worker", os.getpid(), file=sys.stderr, flush=True)
            sum(iter(int, 1))

        colon.lowest_part = for_ever
        ColonCode([[1, 1]], QQ).minimum_distance("singular")
    """
    folder = oracle.CLONE
    with subprocess.Popen(
        [sys.executable, "-c", script], stderr=subprocess.PIPE, cwd=folder
    ) as run:
        worker = next(int(line.split()[1]) for line in run.stderr if line.startswith(b"worker"))
        run.send_signal(number)
        try:
            run.communicate(timeout=120)  # only a worker that lives on keeps the pipe open
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGKILL)
            pytest.fail("the worker outlived its parent")


FIELDS = {
    "finite": lambda name: GF(9, name),
    "large": lambda name: GF(2**20, name),
    "quadratic": lambda name: QuadraticField(3, name),
    "relative": lambda name: NumberField([QQ["x"]([-2, 0, 1]), QQ["x"]([-3, 0, 1])], [name, "b"]),
    "rational functions": lambda name: QQ[name].fraction_field(),
}


@pytest.mark.parametrize("kind", FIELDS)
@pytest.mark.parametrize("name", ["n", "R", "std", "i"])
def test_the_name_of_the_fields_generator_does_not_reach_singular(kind, name):
    K = FIELDS[kind](name)
    C = ColonCode([[1, 0, 1], [0, 1, K.gen()]])
    x, y = C.polynomial_ring().gens()
    assert list(C.product_ideal(2).radical("singular").gens()) == [x, y]
    primes = C.product_ideal(3).associated_primes("singular")
    assert {P.gen(0) for P in primes} == {x, y, x + K.gen() * y}


def test_the_exponent_does_not_come_from_singulars_sat(monkeypatch):
    command = session._kernel_command

    def without_sat(name):
        assert not name.startswith("sat")
        return command(name)

    monkeypatch.setattr(session, "_kernel_command", without_sat)
    I = ColonCode(PAPER, GF(2)).product_ideal(4)
    assert I.saturation(algorithm="singular")[1] == 2  # four points lie on conics, and on no line
    assert len(I.associated_primes("singular")) == 5


@pytest.mark.parametrize("K", [CyclotomicField(5), CyclotomicField(3), GF(3)["u"].fraction_field()])
def test_lists_have_one_order_where_the_field_has_none(K):
    G = matrix([[1, 0, 1, 1], [0, 1, 1, K.gen()]])

    def lists(route):
        C = ColonCode(G)
        primes = [P.gens() for P in C.product_ideal(4).associated_primes(route)]
        ties = C.nearest_neighbors([0, 0, 1, K.gen() ** 2], algorithm=route)
        return C.minimum_weight_points(route), primes, ties

    assert lists("flats") == lists("singular")
    assert all(len(found) > 2 for found in lists("flats"))
    assert ColonCode(G[:, ::-1]).minimum_weight_points() == ColonCode(G).minimum_weight_points()


def check_resolution(I, ranks):
    F = I.minimal_free_resolution()
    assert F.ranks() == [1, *ranks]
    assert I.ring().ideal(F.matrix(1).list()) == I
    K, random = I.base_ring(), Random(0)
    for i in range(1, len(F)):
        columns = F.matrix(i + 1).matrix_from_columns(
            random.sample(range(ranks[i]), min(ranks[i], 9))
        )
        assert (F.matrix(i) * columns).is_zero()
        assert not any(f.constant_coefficient() for f in F.matrix(i + 1).dict().values())
        if not K.is_finite() and ranks[i] < 130:
            # At a random point the complex is exact.
            point = [K(random.randrange(1000)) for _ in I.ring().gens()]
            a, b = (F.matrix(j).apply_map(lambda f, point=point: f(*point), K) for j in (i, i + 1))
            assert (a.dense_matrix() * b.dense_matrix()).is_zero()
            assert K is not QQ or a.dense_matrix().rank() + b.dense_matrix().rank() == ranks[i - 1]


@pytest.mark.parametrize(
    ("rows", "s"),
    [
        pytest.param(rows, s, id=f"{name}-{s}")
        for name, rows, both in textbook_ideals()
        for s in both
    ],
)
def test_textbook_ideals_agree_with_the_formulas(rows, s):
    I, J = (ColonCode(rows).product_ideal(s) for _ in range(2))
    found, expected = (
        K.complete_primary_decomposition(r) for K, r in ((I, "singular"), (J, "flats"))
    )
    assert [(Q.exponent(), P.gens()) for Q, P in found] == [
        (Q.exponent(), P.gens()) for Q, P in expected
    ]
    saturated, exponent = I.saturation("singular")
    assert exponent == J.saturation()[1]
    assert saturated is I or saturated.gens() == J.saturation()[0].gens()
    assert I.betti_numbers("singular") == J.betti_numbers()
    check_resolution(I, J.betti_numbers())


@pytest.mark.parametrize("kind", [*FIELDS, "characteristic 3", "algebraic"])
def test_the_maps_are_read_over_every_field(kind):
    K = {"characteristic 3": GF(3)["u, v"].fraction_field(), "algebraic": QQbar}.get(kind)
    K = K or FIELDS[kind]("g")
    a = K(2).sqrt() if K is QQbar else K.gen()
    I = ColonCode(
        [[1, 0, a, 1, 1], [a, 1, 0, -1 / (a + 1), 1], [0, 1, 1, a**2, a]], K
    ).product_ideal(4)
    F = I.minimal_free_resolution()
    assert F.ranks() == [1, *I.betti_numbers()]
    assert all(f in I for f in F.matrix(1).list())
    assert (F.matrix(1) * F.matrix(2)).is_zero()


def test_after_an_interrupt_has_broken_singulars_interpreter():
    script = """if True:
        from sage_colon_codes import ColonCode
        from benchmarks.cases import generator
        from cysignals.alarm import AlarmInterrupt, alarm
        from sage.all import QQ, graphs
        from sage.libs.singular.function import lib

        large = ColonCode(generator("golay11")).product_ideal(8)
        plain = large.ring().ideal(list(large.gens()))
        lib("primdec.lib")
        try:
            alarm(1)  # the decomposition would take many minutes
            plain.primary_decomposition()
        except AlarmInterrupt:
            pass
        I = ColonCode.from_graph(graphs.CompleteGraph(4), QQ).product_ideal(4)
        assert I.minimal_free_resolution().ranks() == [1, 11, 16, 6]
        assert I.saturation("singular")[1] == 2
        assert len(I.primary_decomposition("singular")) == 5
        try:
            assert len(I.primary_decomposition("gtz")) == 5
        except RuntimeError as error:
            assert "earlier interrupt" in str(error) and "restart Sage" in str(error), error
    """
    subprocess.run([sys.executable, "-c", script], check=True, cwd=oracle.CLONE)


@pytest.mark.parametrize("K", [GF(2), QQ], ids=str)
def test_resolutions_in_one_variable(K):
    for s in (1, 2, 3):
        I = ColonCode([[1, 1, 1]], K).product_ideal(s)
        for J in (I, I + I.ring().gen() ** 4):
            assert [J.minimal_free_resolution().shifts(i) for i in (1, 2)] == [[s], []]


def test_embedded_primes_of_several_rounds():
    R = QQ["x, y, z, w"]
    x, y, z, w = R.gens()
    I = ColonCode.from_linear_forms([x, x, x, y, y, z, w]).product_ideal(5)
    primes = I.associated_primes("singular")
    assert len(primes) == 10
    assert all(P in primes for P in R.ideal(list(I.gens())).associated_primes())


@pytest.mark.parametrize("constants", [GF(3), QQ], ids=str)
def test_singular_takes_a_rational_function_field(constants, capsys):
    K = FunctionField(constants, "t")
    t = K.gen()
    G = matrix(K, [[1, 0, 0, 1, t, 1 / (t + 1)], [0, 1, 0, 1, 1, t], [0, 0, 1, 0, t * t, 1]])
    C, w = ColonCode(G), oracle.random_word(K, 6, 0)
    assert oracle.same_members(C.minimum_weight_points("singular"), oracle.lightest(G)[1])
    assert oracle.same_members(
        C.nearest_neighbors(w, algorithm="singular"), oracle.nearest(G, w)[1]
    )
    I = C.product_ideal(5)
    assert I.betti_numbers("singular") == oracle.betti_numbers(G, 5)
    assert I.primary_decomposition("singular") == I.primary_decomposition()
    assert all(I.gen(0) in P for P in I.associated_primes())
    assert I.ring().ideal(I.gens()[:]) <= I
    assert not capsys.readouterr().out  # as Sage's own Groebner bases over this field would print
