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

from sage.all import LinearCode, PolynomialRing, prod, vector
from sage.features.singular import Singular

from .timing import Timing, capped, once

_CAP, _START_UP = 90, 10  # seconds for another program


class NotInstalled(Exception):
    pass


def _run(program: str, flags: list[str], script: str) -> Timing:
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
                output = process.communicate(timeout=_CAP + _START_UP)[0]
            except subprocess.TimeoutExpired:
                return Timing(_CAP)
            finally:
                with suppress(ProcessLookupError):  # with the programs that it has started
                    os.killpg(process.pid, signal.SIGKILL)
    if "MISSING" in output:
        raise NotInstalled(output.split("MISSING")[1].strip())
    if "cannot open `gftables" in output:
        raise NotInstalled("Singular's tables of finite fields")
    if "RESULT" not in output or "error occurred" in output:
        raise RuntimeError(f"{program} gave no result:\n{output}")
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
    return timing._replace(answer=vector(rows.base_ring(), timing.answer))


def guava_minimum_weight(rows: Any, cyclic: bool = False) -> Timing:
    p = int(rows.base_ring().order())
    script = f"""
        if LoadPackage("guava", false) <> true then Print("MISSING GUAVA\\n"); QuitGap(); fi;
        C := GeneratorMatCode({_integers(rows)} * One(GF({p})), GF({p}));;
        {"IsCyclicCode(C);;" * cyclic}
        start := NanosecondsSinceEpoch();; d := MinimumWeight(C);;
        Print("RESULT ", QuoInt(NanosecondsSinceEpoch() - start, 10^6), " ", d, "\\n"); QuitGap();
    """
    return _run("gap", ["-q", "-b"], script)


def _macaulay2(rows: Any, s: int, question: str, answer: str, trim: bool = True) -> Timing:
    """Ask about ``I``, which is already built from its minimal generators."""
    field = f"ZZ/{int(rows.base_ring().order())}" if rows.base_ring().is_finite() else "QQ"
    entries = str(_integers(rows)).replace("[", "{").replace("]", "}")
    script = f"""
        needsPackage "SymbolicPowers";
        R = {field}[x_1..x_{rows.nrows()}];
        L = flatten entries(vars R * sub(matrix {entries}, R));
        I = ideal {"mingens ideal" * trim} apply(subsets(#L, {s}), J -> product(J, j -> L#j));
        I = ideal I_*;
        t = elapsedTiming({question}); X = t#1;
        print("RESULT " | toString(1000 * t#0) | " " | toString({answer}));
    """
    return _run("M2", ["--script"], script)


def macaulay2_points(rows: Any, d: int) -> Timing:
    spanning = "new Array from apply(flatten entries gens ker transpose sub(jacobian P, coefficientRing R), c -> lift(c, ZZ))"  # noqa: E501
    timing = _macaulay2(
        rows, d + 1, "decompose saturate I", f"new Array from apply(X, P -> {spanning})"
    )
    points = [vector(rows.base_ring(), point) for point in timing.answer]
    return timing._replace(answer=sorted(p / p[p.support()[-1]] for p in points))


def macaulay2_betti_numbers(rows: Any, s: int) -> Timing:
    ranks = f"new Array from apply(1..pdim X, i -> X#(i, {{i + {s - 1}}}, i + {s - 1}))"
    return _macaulay2(rows, s, "minimalBetti I", ranks)


def macaulay2_symbolic_power(rows: Any, s: int, m: int) -> Timing:
    """Keep the products as generators: they are minimal, and it is far quicker on them."""
    degrees = "new Array from sort flatten degrees trim X"
    return _macaulay2(rows, s, f"symbolicPower(I, {m})", degrees, trim=False)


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


def ghws_relative_hierarchy(rows: Any, subcode: Any) -> Timing:
    """Ask RodrigoSanJose/GHWs."""
    hierarchy = _optional("GHWs").rhierarchy
    return capped(partial(hierarchy, LinearCode(rows), LinearCode(subcode)), 60)
