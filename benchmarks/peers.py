"""The same questions, put to other software. Only the question is timed, never a start-up."""

import json
import os
import shutil
import signal
import subprocess
from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from sage.all import GF, LinearCode, PolynomialRing, matrix, prod, vector
from sage.features.singular import Singular

from sage_colon_codes import TooLargeError
from sage_colon_codes._common.forms.forms import Forms

from .timing import Timing, capped, once

_CAP, _START_UP = 90, 4  # seconds for another program
#: The ideals of the points that are the columns of ``G``, in Macaulay2.
_PRIMES_OF_COLUMNS = "apply(numcols G, j -> trim minors(2, vars R || transpose G_{j}))"


class NotInstalled(Exception):
    pass


class CannotAnswer(Exception):
    """The peer has ended with an error, which is no time."""


def _run(program: str, flags: list[str], script: str, cap: float = _CAP) -> Timing:
    """Run a script that prints ``RESULT``, its milliseconds and its answer as a JSON value."""
    if shutil.which(program) is None:
        raise NotInstalled(program)
    with TemporaryDirectory() as folder:
        path = Path(folder, "script")
        path.write_text(script)
        command = [program, *flags, path]
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True, start_new_session=True,
        ) as process:  # fmt: skip
            try:
                output = process.communicate(timeout=cap + _START_UP)[0]
            except subprocess.TimeoutExpired:
                return Timing(cap)
            finally:
                with suppress(ProcessLookupError):  # with the programs that it has started
                    os.killpg(process.pid, signal.SIGKILL)
    if "MISSING" in output:
        raise NotInstalled(output.split("MISSING")[1].strip())
    if "cannot open `gftables" in output:
        raise NotInstalled("Singular's tables of finite fields")
    if "RESULT" not in output or "error occurred" in output:
        raise CannotAnswer(f"{program} gave no result:\n{output}")
    milliseconds, answer = output.split("RESULT")[1].split(maxsplit=1)
    return Timing(float(milliseconds) / 1000, json.loads(answer))


def _integers(rows: Any) -> list[list[int]]:
    return [[int(x) for x in row] for row in rows]


def all_products(rows: Any, s: int) -> Any:
    ring = PolynomialRing(rows.base_ring(), rows.nrows(), "x")
    return ring.ideal([prod(forms) for forms in combinations(vector(ring.gens()) * rows, s)])


def recipe(rows: Any, word: Any, errors: int) -> Any:
    """Decode by the letter of the paper, told the number of errors."""
    ideal = all_products(rows.stack(word), errors + 1)
    *variables, last = ideal.ring().gens()
    colon = ideal.quotient(ideal.ring().ideal(last**errors))
    return -vector([colon.reduce(x).monomial_coefficient(last) for x in variables]) * rows


def decodegb(rows: Any, word: Any) -> Timing:
    """Decode a binary word with Singular's decodegb.lib, over the field that its length needs."""
    checks, n = _integers(rows.right_kernel_matrix()), rows.ncols()
    script = f"""
        LIB "decodegb.lib"; system("--ticks-per-sec", 1000);
        ring r = ({2 ** n.bit_length()}, a), x, dp;
        matrix h[{len(checks)}][{n}] = {",".join(str(x) for row in checks for x in row)};
        matrix w[1][{n}] = {",".join(map(str, _integers([word])[0]))};
        int start = rtimer; matrix c = decode(h, w); int spent = rtimer - start;
        print("RESULT " + string(spent) + " [" + string(c) + "]"); quit;
    """
    sages_own = getattr(Singular(), "absolute_filename", lambda: "Singular")()
    timing = _run(sages_own, ["-q"], script)
    return timing._replace(answer=timing.answer and vector(rows.base_ring(), timing.answer))


def _guava(rows: Any, question: str, before: str = "") -> Timing:
    p = int(rows.base_ring().order())
    script = f"""
        if LoadPackage("guava", false) <> true then Print("MISSING GUAVA\\n"); QuitGap(); fi;
        C := GeneratorMatCode({_integers(rows)} * One(GF({p})), GF({p}));; {before}
        start := NanosecondsSinceEpoch();; d := {question}(C);;
        Print("RESULT ", QuoInt(NanosecondsSinceEpoch() - start, 10^6), " ", d, "\\n"); QuitGap();
    """
    return _run("gap", ["-q", "-b"], script)


def guava_minimum_weight(rows: Any, cyclic: bool = False) -> Timing:
    return _guava(rows, "MinimumWeight", "IsCyclicCode(C);;" * cyclic)


def guava_covering_radius(rows: Any) -> Timing:
    return _guava(rows, "CoveringRadius")


def _listed(items: Any) -> str:
    return str(items).replace("[", "{").replace("]", "}")


def _macaulay2_on(rows: Any, ideal: str, question: str, answer: str, cap: float = _CAP) -> Timing:
    """Ask about ``I``, which is already built from the matrix ``G`` and its forms ``L``."""
    K = rows.base_ring()
    field = f"ZZ/{K.characteristic()}" if K.is_finite() else "QQ"
    if K.degree() > 1:
        modulus = (K.modulus() if K.is_finite() else K.polynomial()).change_variable_name("a")
        field = f"{'GF' if K.is_finite() else 'toField'}({field}[a]/({modulus}))"
    entries = [[x.polynomial("a") if K.degree() > 1 else x for x in row] for row in rows]
    script = f"""
        needsPackage "SymbolicPowers";
        R = ({field})[x_1..x_{rows.nrows()}];
        G = sub(matrix {_listed(entries)}, R);
        L = flatten entries(vars R * G);
        I = {ideal};
        t = elapsedTiming({question}); X = t#1;
        print("RESULT " | toString(1000 * t#0) | " " | toString({answer}));
    """
    return _run("M2", ["--script"], script, cap)


def _macaulay2(rows: Any, s: int, question: str, answer: str, cap: float = _CAP) -> Timing:
    """Ask about ``I_s``, with the same minimal generators as ours, or else with all products."""
    try:
        factors = _listed(Forms(rows).minimal_generators(s).factors)
    except TooLargeError:
        factors = f"subsets({rows.ncols()}, {s})"
    return _macaulay2_on(rows, f"ideal apply({factors}, J -> product L_J)", question, answer, cap)


def macaulay2_betti_numbers_of_points(rows: Any) -> Timing:
    """The ideal of the columns is intersected first, and only ``minimalBetti`` is timed."""
    ranks = "apply(1..pdim X, i -> sum apply(select(keys X, key -> key#0 == i), key -> X#key))"
    ideal = f"ideal flatten entries mingens intersect {_PRIMES_OF_COLUMNS}"
    return _macaulay2_on(rows, ideal, "minimalBetti I", f"new Array from {ranks}")


def macaulay2_coding_theory(rows: Any, question: str) -> Timing:
    """Ask the package CodingTheory about the ideal of the columns, which is intersected first."""
    ideal = f'(needsPackage "CodingTheory"; intersect {_PRIMES_OF_COLUMNS})'
    return _macaulay2_on(rows, ideal, question, "X")


def macaulay2_stanley_reisner(rows: Any) -> Timing:
    """Resolve the ideal of the minimal supports of the codewords, which are listed first."""
    supports = [set(word.support()) for word in LinearCode(rows) if word]
    minimal = [sorted(S) for S in supports if not any(other < S for other in supports)]
    ideal = f"ideal apply({_listed(minimal)}, J -> product L_J)"
    numbers = "new Array from apply(sort keys X, key -> [key#0, key#2, X#key])"
    identity = matrix.identity(rows.base_ring(), rows.ncols())
    return _macaulay2_on(identity, ideal, "betti res I", numbers, 300)


def macaulay2_fat_points(rows: Any, m: int) -> Timing:
    """Return the number of generators of the columns as points of multiplicity ``m``."""
    powers = f"apply({_PRIMES_OF_COLUMNS}, P -> P^{m})"
    return _macaulay2_on(rows, powers, "mingens intersect I", "numcols X", 30)


def macaulay2_minimal_primes(ideal: Any) -> Timing:
    """Return the number of minimal primes of an ideal over a prime field."""
    ring = ideal.ring()

    def text(f: Any) -> str:
        return "+".join(f"({c})*R_{_listed(list(e))}" for e, c in f.dict().items())

    given = f"ideal({', '.join(map(text, ideal.gens()))})"
    return _macaulay2_on(
        matrix.identity(ring.base_ring(), ring.ngens()), given, "minimalPrimes I", "#X", 30
    )


def macaulay2_structure(rows: Any, s: int, question: str) -> Timing:
    """Return what tells the answers apart: degrees of generators, heights of primes, or ranks."""
    answer = {
        "saturate": "sort flatten degrees trim X",
        "primaryDecomposition": "sort apply(X, codim)",
        "res": "apply(toList(1..length X), i -> rank X_i)",
    }[question]
    return _macaulay2(rows, s, f"{question} I", f"new Array from {answer}", 30)


def macaulay2_points(rows: Any, d: int) -> Timing:
    spanning = "new Array from apply(flatten entries gens ker transpose sub(jacobian P, coefficientRing R), c -> lift(c, ZZ))"  # noqa: E501
    timing = _macaulay2(
        rows, d + 1, "decompose saturate I", f"new Array from apply(X, P -> {spanning})"
    )
    if timing.answer is None:
        return timing
    points = [vector(rows.base_ring(), point) for point in timing.answer]
    return timing._replace(answer=sorted(p / p[p.support()[-1]] for p in points))


def macaulay2_betti_numbers(rows: Any, s: int) -> Timing:
    ranks = f"new Array from apply(1..pdim X, i -> X#(i, {{i + {s - 1}}}, i + {s - 1}))"
    return _macaulay2(rows, s, "minimalBetti I", ranks)


def macaulay2_symbolic_power(rows: Any, s: int, m: int) -> Timing:
    degrees = "new Array from sort flatten degrees trim X"
    return _macaulay2(rows, s, f"symbolicPower(I, {m})", degrees)


def _optional(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise NotInstalled(name.partition(".")[0]) from None


def qubitserf(rows: Any) -> Timing:
    """Ask Quantinuum/Qubitserf, on one thread as ours is."""
    distance, checks = (
        _optional("qubitserf.distfind").classical_distance,
        rows.right_kernel_matrix(),
    )
    return once(partial(distance, _integers(checks), backend="cpu", threads=1))


def qubitserf_clusters(pair: tuple[Any, Any]) -> Timing:
    """Ask for the distance of a CSS code, on one thread."""
    distance = _optional("qubitserf.distfind").css_distance
    X, Z = (np.array(_integers(checks), np.uint8) for checks in pair)
    return capped(partial(distance, X, Z, method="cc", threads=1), 60)


def stim_checks(d: int, graphlike: bool) -> tuple[Any, Any]:
    """
    Return the detectors and the observable of a memory experiment of ``d`` rounds, by errors.

    With ``graphlike`` each error is split into parts that have at most two detectors.
    """
    kinds = "after_clifford_depolarization after_reset_flip_probability"
    kinds += " before_measure_flip_probability before_round_data_depolarization"
    circuit = _optional("stim").Circuit.generated(
        "surface_code:rotated_memory_z", distance=d, rounds=d, **dict.fromkeys(kinds.split(), 0.001)
    )
    model = circuit.detector_error_model(decompose_errors=graphlike).flattened()
    m = model.num_detectors
    errors = dict.fromkeys(
        frozenset(t.val if t.is_relative_detector_id() else m for t in part)
        for error in model
        if error.type == "error"
        for part in error.target_groups()
    )
    entries = {(i, j): 1 for j, rows in enumerate(errors) for i in rows}
    both = matrix(GF(2), m + 1, len(errors), entries, sparse=False)
    return both[:m], both[m:]


def ghws_hierarchy(rows: Any) -> Timing:
    """Ask RodrigoSanJose/GHWs."""
    return capped(partial(_optional("GHWs").hierarchy, LinearCode(rows)), 60)


def ghws_relative_hierarchy(rows: Any, subcode: Any) -> Timing:
    """Ask RodrigoSanJose/GHWs."""
    hierarchy = _optional("GHWs").rhierarchy
    return capped(partial(hierarchy, LinearCode(rows), LinearCode(subcode)), 60)
