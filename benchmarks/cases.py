"""
The codes that speed is measured on, and the reader for benchmarks.json and reference.json.

A field is ``"QQ"``, ``{"p": 7}``, or ``{"p": 2, "modulus": [1, 1, 1]}`` with the constant term
first. In an extension field an integer stands for the element whose coefficients are its
base-p digits. A received word is its sent codeword with ``errors`` entries changed.
"""

import json
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

from sage.all import (
    GF,
    QQ,
    ZZ,
    CyclotomicField,
    PolynomialRing,
    QuadraticField,
    RootSystem,
    codes,
    matrix,
    vector,
)


def _field(description: Any) -> Any:
    if description == "QQ":
        return QQ
    prime = GF(description["p"])
    if "modulus" not in description:
        return prime
    modulus = prime["x"](description["modulus"])
    return GF(prime.order() ** modulus.degree(), "a", modulus=modulus)


def _word(field: Any, labels: list[Any]) -> Any:
    if field.degree() > 1:
        labels = [ZZ(x).digits(field.characteristic()) for x in labels]
    return vector(field, map(field, labels))


def load_cases(path: Path) -> dict[str, dict[str, Any]]:
    """Return the cases by name. Each gains ``word``, which turns labels into a vector."""
    cases = {}
    for case in json.loads(path.read_text()):
        field = _field(case["field"])
        word = partial(_word, field)
        generator = matrix(field, [word(row) for row in case["generator"]])
        cases[case["name"]] = {**case, "field": field, "word": word, "generator": generator}
    return cases


SEEDS = range(5)
BENCHMARKS = load_cases(Path(__file__).with_name("benchmarks.json"))


def called(name: str) -> str:
    """Return what people call the code of a case."""
    families = {"golay": "Golay", "bch": "BCH", "rs": "Reed-Solomon", "random": "random"}
    return next(family for start, family in families.items() if name.startswith(start))


def words(name: str, kind: str) -> list[Any]:
    """Return the ``"sent"`` or ``"received"`` words of a case."""
    return [BENCHMARKS[name]["word"](entry[kind]) for entry in BENCHMARKS[name]["words"]]


def fresh(rows: Any) -> Any:
    """Return a new matrix, of which Sage has cached nothing."""
    return rows.matrix_from_rows(range(rows.nrows()))


def generator(name: str) -> Any:
    return fresh(BENCHMARKS[name]["generator"])


def random_code(field: Any, k: int, n: int, seed: int) -> Any:
    """Return a systematic matrix with uniformly random entries in a prime field."""
    random, p = Random(seed), int(field.order())
    rest = matrix(field, k, n - k, [random.randrange(p) for _ in range(k * (n - k))])
    return matrix.identity(field, k).augment(rest)


def like(rows: Any, seed: int) -> Any:
    """Return a random matrix of the same size and field. Over QQ its entries are -9 to 9."""
    field, (k, n), random = rows.base_ring(), rows.dimensions(), Random(seed)
    values = range(field.order()) if field.is_finite() else range(-9, 10)
    return matrix(field, k, n, [random.choice(values) for _ in range(k * n)])


def shifts(polynomial: int, count: int) -> Any:
    """Return the shifts of a binary polynomial whose coefficients are the bits of a number."""
    ones = ZZ(polynomial).bits()
    entries = {(i, i + j): 1 for i in range(count) for j, bit in enumerate(ones) if bit}
    return matrix(GF(2), count, count + len(ones) - 1, entries, sparse=False)


def simplex(m: int) -> Any:
    """Return the binary simplex code of dimension ``m``, with its columns in cyclic order."""
    modulus = sum(int(c) << i for i, c in enumerate(GF(2**m, "a", modulus="primitive").modulus()))
    return crc_checks(modulus, 2**m - 1)


def goppa_code(m: int, degree: int, n: int | None = None) -> Any:
    """
    Return a binary Goppa code on ``n`` or all of GF(2^m), with a seeded irreducible polynomial.
    """
    K, random = GF(2**m, "a"), Random(0)
    elements = list(K)
    while not (g := K["x"]([*random.choices(elements, k=degree), 1])).is_irreducible():
        pass
    return codes.GoppaCode(g, elements[:n])


def noisy(word: Any, errors: int, seed: int, erasures: int = 0) -> tuple[Any, list[int]]:
    """Return a word with this many entries changed, and others erased."""
    random, received = Random(seed), vector(word.base_ring(), word.list())
    units = list(islice(word.base_ring(), 1, 1000))
    places = random.sample(range(len(word)), errors + erasures)
    for j in places:
        received[j] += random.choice(units)
    return received, sorted(places[errors:])


def quadratic_residue(p: int) -> Any:
    """Return the binary code of length ``p = 7 mod 8``: the shifts of the flags of the squares."""
    squares = {x * x % p for x in range(1, p)}
    rows = [[(j - i) % p in squares for j in range(p)] for i in range((p + 1) // 2)]
    return matrix(GF(2), rows)


def extended_quadratic_residue(p: int, q: int) -> Any:
    """
    Return the self-dual code over GF(2) or GF(3), for a prime ``p`` at which ``q`` generates the
    squares.
    """
    x = GF(q)["x"].gen()
    factor = next(f for f, _ in (x**p - 1).factor() if f.degree() == p // 2)
    rows = matrix([(factor * x**i).padded_list(p) for i in range((p + 1) // 2)])
    return rows.augment(-sum(rows.columns()))


def crc_checks(polynomial: int, n: int) -> Any:
    """Return the remainders of ``x^i`` for ``i < n`` as columns."""
    remainders = [1]
    while len(remainders) < n:
        remainders.append(min(2 * remainders[-1], 2 * remainders[-1] ^ polynomial))
    degree = polynomial.bit_length() - 1
    return matrix(GF(2), [[x >> i & 1 for x in remainders] for i in range(degree)])


def dual_hesse() -> Any:
    """Return the twelve points in which the nine lines of the dual Hesse arrangement meet."""
    w = CyclotomicField(3).gen()
    others = matrix([[1, w**a, w**b] for a in range(3) for b in range(3)])
    return others.stack(matrix.identity(3)).transpose()


def disguised(rows: Any, seed: int) -> Any:
    """Return the same matroid with its columns shuffled, in a dense basis."""
    random, (k, n) = Random(seed), rows.dimensions()
    change = matrix(
        rows.base_ring(), k, k, lambda i, j: int(i == j or (i < j and random.random() < 0.5))
    )
    return change.transpose() * change * rows.matrix_from_columns(random.sample(range(n), n))


def root_system(name: str) -> Any:
    """Return the positive roots, such as those of ``"D4"``, as columns."""
    if name != "H3":
        roots = RootSystem(name).root_lattice().positive_roots()
        return matrix(QQ, [root.to_vector() for root in roots]).transpose()
    golden = (1 + QuadraticField(5, "a").gen()) / 2
    turns = [[1, a * golden, b / golden] for a in (1, -1) for b in (1, -1)]
    roots = [root[j:] + root[:j] for root in ([1, 0, 0], *turns) for j in range(3)]
    return matrix(golden.parent(), roots).transpose()


def textbook_ideals() -> list[tuple[str, Any, tuple[int, ...]]]:
    """Return names and matrices, each with ``s = d + 1`` and a middle ``s``."""
    return [
        (
            "extended Hamming",
            codes.HammingCode(GF(2), 3).extended_code().generator_matrix(),
            (5, 6),
        ),
        (
            "Reed-Solomon",
            codes.ReedSolomonCode(GF(8, "a"), ZZ(7), ZZ(3)).generator_matrix(),
            (6, 7),
        ),
        ("ternary Golay", generator("golay11"), (6, 8)),
        ("A4", root_system("A4"), (5, 8)),
        ("D4", root_system("D4"), (7, 9)),
        ("H3", root_system("H3"), (11, 13)),
        ("generic", matrix(QQ, 4, 8, lambda i, j: (j - 3) ** i), (6, 7)),
    ]


def klein() -> Any:
    """Return Klein's 21 lines: the mirrors of the simple group of order 168."""
    z = CyclotomicField(7).gen()
    a, b, c = z - z**6, z**2 - z**5, z**4 - z**3
    flip = matrix([[a, b, c], [b, c, a], [c, a, b]]) / (z + z**2 + z**4 - z**3 - z**5 - z**6)
    mirror = (flip - (-1) ** ((flip + 1).rank() == 2)).right_kernel().basis()[0]
    turns = [
        [mirror[(i + p) % 3] * z ** (q * (4, 2, 1)[i]) for i in range(3)]
        for p in range(3)
        for q in range(7)
    ]
    return matrix(turns).transpose()


def lines_on_a_cubic(K: Any) -> Any:
    """Return the ideal of the 27 lines on Fermat's cubic surface, in general coordinates."""
    a, b, c, d = PolynomialRing(K, "a, b, c, d").gens()
    x, y, z, w = a + b - d, a + 2 * b + c, 2 * c - a + 2 * d, a + b + c
    nine_planes = (x**3 + y**3) * (x**3 + z**3) * (y**3 + z**3)
    return a.parent().ideal(x**3 + y**3 + z**3 + w**3, nine_planes)


def fano_scheme(K: Any) -> Any:
    """Return the ideal of the lines on Clebsch's cubic surface, in Pluecker's coordinates."""
    ring = PolynomialRing(K, "p", 6)
    a, b, c, d, e, f = ring.gens()
    line = matrix([[0, a, b, c], [-a, 0, d, e], [-b, -d, 0, f], [-c, -e, -f, 0]])
    plane = vector(PolynomialRing(ring, "u", 4).gens())
    point = line.change_ring(plane.base_ring()) * plane  # in which the line meets a general plane
    cubic = sum(x**3 for x in point) - sum(point) ** 3
    return ring.ideal([*cubic.coefficients(), a * f - b * e + c * d])
