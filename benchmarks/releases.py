"""This version beside the released ones on a grid of shapes: a check for developers."""

import gc
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib.util import module_from_spec, spec_from_file_location
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

from sage.all import GF, QQ, codes, matrix, vector

import sage_colon_codes

from .cases import fresh, noisy, simplex
from .peers import NotInstalled
from .report import Row, beside, size
from .timing import Timing, capped

RELEASES = "605edd8", "f0013dd", "40430c1", "be6ae5c"
FIELDS = GF(2), GF(9, "a"), GF(65537), GF(2**61 - 1), QQ
_CAP = 4  # seconds, after which a release has no answer


@cache
def imported(commit: str) -> Any:
    """Import the package as it was at a commit, under another name."""
    command = ["git", "archive", commit, "sage_colon_codes"]
    archive = subprocess.run(command, capture_output=True, cwd=Path(__file__).parents[1])
    if archive.returncode:
        raise NotInstalled(f"the commit {commit}")
    folder = TemporaryDirectory()
    subprocess.run(["tar", "-x", "-C", folder.name], input=archive.stdout, check=True)
    path = Path(folder.name, "sage_colon_codes", "__init__.py")
    spec = spec_from_file_location(f"release_{commit}", path)
    package = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(package)
    package.folder, package.options.progress = folder, False
    return package


def _random(K: Any, k: int, n: int) -> Any:
    random = Random(n + k)
    if not K.is_finite() or K.degree() > 1:
        values = list(K) if K.is_finite() else range(-99, 100)
    else:
        values = [K(random.randrange(K.order())) for _ in range(10**5)]
    return matrix.identity(K, k).augment(matrix(K, k, n - k, random.choices(values, k=k * (n - k))))


def _cyclic(K: Any, k: int, n: int) -> Any:
    """Return the shifts of ``(x^n - 1) / (x^k - 1)``, or of ``x^(n - k) - 1``."""
    terms = dict.fromkeys(range(0, n, k), 1) if n % k == 0 else {0: -1, n - k: 1}
    entries = {(i, i + j): c for i in range(k) for j, c in terms.items()}
    return matrix(K, k, n, entries, sparse=False)


def _reed_solomon(K: Any, k: int, n: int) -> Any:
    if not K.characteristic() or K.characteristic() >= n:
        return matrix(K, [K(x).powers(k) for x in range(n)]).transpose()
    return None


def _shapes() -> Iterator[tuple[str, Any]]:
    """Matrices that take Sage itself many seconds to eliminate are left out."""
    for n, K in product((20, 200, 2000, 20_000), FIELDS):
        for k, make in product((1, 2, 3, 4, n // 2, n - 4), (_random, _cyclic, _reed_solomon)):
            most = 10**10 if K.order() == 2 else 10**7 if K is not QQ else 10**6
            fits = k * k * n <= most and (make is not _cyclic or k != 3)
            if fits and (rows := make(K, k, n)) is not None:
                yield make.__name__.strip("_").replace("_s", "-S"), rows
    for m in (5, 8, 11, 14):
        yield "simplex", simplex(m)
    for n, d in ((31, 3), (31, 7), (255, 3), (255, 37), (255, 111), (1023, 3), (1023, 115)):
        yield "BCH", codes.BCHCode(GF(2), n, d).generator_matrix()


def _questions(rows: Any) -> dict[str, Callable[[Any], Any]]:
    k, n = rows.dimensions()
    errors = max(1, n // 20) if k <= 14 else min(3, (n - k) // 4)
    word = noisy(vector(rows.base_ring(), [1] * k) * rows, errors, 0)[0]
    return {
        "distance": lambda code: code.minimum_distance(),
        "decoding": lambda code: [c.hamming_weight() for c in code.nearest_neighbors(word)],
        "Betti numbers": lambda code: code.product_ideal(3).betti_numbers(),
    }


def _asked(package: Any, question: Callable[[Any], Any], rows: Any, cap: float) -> Timing:
    def job() -> Any:
        try:
            return question(package.ColonCode(fresh(rows)))
        except (RuntimeError, MemoryError):  # a refusal, or a fault of that release
            return None

    timing = capped(job, cap)
    return Timing(cap) if timing.answer is None else timing._replace(megabytes=0)


def grid() -> Iterator[Row]:
    """No job may take more than twice the better release's time plus 0.3 s."""
    for kind, rows in _shapes():
        gc.collect()
        gc.freeze()  # or a child would copy the whole heap as it looks for garbage
        for name, question in _questions(rows).items():
            best = Timing(_CAP)
            for commit in reversed(RELEASES):
                timing = _asked(imported(commit), question, rows, best.seconds + 0.05)
                if timing.answer is not None and timing.seconds < best.seconds:
                    best = timing
            if best.answer is not None:
                allowed = 2 * best.seconds + 0.3
                yield beside(
                    f"{name}, {kind}", size(rows), [rows],
                    partial(_asked, sage_colon_codes, question, cap=2 * allowed),
                    "better release", lambda _, best=best: best, best.seconds / allowed,
                )  # fmt: skip
