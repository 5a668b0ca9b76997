"""No estimate, share or size of a block changes an answer, and all of them have one home."""

import ast
import re
import sys
from collections import Counter
from pathlib import Path
from random import Random

import oracle
import pytest
from sage.all import GF, QQ, matrix

import sage_colon_codes
from sage_colon_codes import ColonCode, options
from sage_colon_codes._common import costs
from sage_colon_codes._common.costs.rates import Rates
from sage_colon_codes._common.runtime import switch

ROOT = Path(sage_colon_codes.__file__).parent
CONSTANTS = [
    (module, name)
    for module in (getattr(costs, part) for part in costs.__all__)
    for name in vars(module)
    if name.isupper() and name not in ("COUNTLESS", "WORD_BITS", "BYTE_BITS")
]
METHODS = """opening,kept levels,several sets,enumeration,linear solving,matching,windows,transform,
ISD,structure,shifts,levels,light words,merging,tree,subcodes,low ranks,listing,clusters,cycles,
symmetries,meet in the middle,identities,summands,residual code,pieces,order bound"""
METHODS = METHODS.replace("\n", "").split(",")
#: The constants that say how much is handled at once.
BLOCKS = re.compile("BLOCK|TILE|^TASK$|BATCH|AT_ONCE|CHILDREN$|PACKED_WORDS")


def clear_caches():
    for name, module in list(sys.modules.items()):
        if name.startswith("sage_colon_codes"):
            for value in vars(module).values():
                if type(value).__name__ == "_lru_cache_wrapper":
                    value.cache_clear()


@pytest.fixture
def patch():
    """What was estimated under other constants must not outlast them."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        yield monkeypatch
    clear_caches()


def scrambled(value, random):
    """Change each number in a constant by a factor of up to 30."""
    if isinstance(value, Rates):
        each = {kind: scrambled(rate, random) for kind, rate in value.each.items()}
        return Rates(scrambled(value.start, random), **each)
    if isinstance(value, tuple):
        numbers = [scrambled(number, random) for number in value]
        return value._make(numbers) if hasattr(value, "_make") else tuple(numbers)
    changed = value * 30 ** random.uniform(-1, 1)
    return max(2, int(changed)) if type(value) is int else changed


def problem(seed):
    q, k, n = [(2, 11, 26), (2, 7, 70), (3, 7, 17), (4, 5, 15), (5, 4, 30), (2, 12, 17)][seed % 6]
    K = GF(q, "a")
    G = oracle.random_rows(K, k, n, seed, seed % 4 == 0)
    if seed % 5 == 0:  # a quasi-cyclic code
        G = matrix.identity(K, k).augment(matrix.circulant(list(G[0])[:k]).dense_matrix())
    return G, oracle.random_word(K, G.ncols(), seed)


def expected_answers(G, w):
    """The last two are checked against enumeration elsewhere, on smaller codes."""
    words, q = oracle.codewords(G), G.base_ring().order()
    weights = Counter(c.hamming_weight() for c in words)
    distances = [(w - c).hamming_weight() for c in words]
    d, t = sorted(weights)[1], min(distances)
    nearest = sorted(c for c, distance in zip(words, distances, strict=True) if distance == t)
    near = sorted(c for c, distance in zip(words, distances, strict=True) if distance <= t + 1)
    return [
        *(d, t, weights[d] // (q - 1), nearest, nearest, near),
        [weights[i] for i in range(G.ncols() + 1)],
        ColonCode(G).weight_hierarchy(),
        ColonCode(G).product_ideal(d + 2).betti_numbers(),
    ]


def answers(G, w):
    d, t = ColonCode(G).minimum_distance(), ColonCode(G).augment(w).error_weight()
    return [
        *(d, t, len(set(ColonCode(G).minimum_weight_codewords()))),
        ColonCode(G).nearest_neighbors(w),
        ColonCode.from_parity_check(G.right_kernel_matrix()).nearest_neighbors(w),
        ColonCode(G).nearest_neighbors(w, t + 1),
        ColonCode(G).weight_distribution(),
        ColonCode(G).weight_hierarchy(),
        ColonCode(G).product_ideal(d + 2).betti_numbers(),
    ]


def algebra(K):
    """Ask about ideals, points and cosets, by both routes."""
    G, w = oracle.random_rows(K, 3, 7, 1), oracle.random_word(K, 7, 1)
    C, found = ColonCode(G), []
    for route in oracle.ROUTES:
        found += [C.minimum_weight_points(route), C.nearest_neighbors(w, algorithm=route)]
    square = C.point_ideal().symbolic_power(2)
    found += [square.betti_numbers(), square.initial_degree(), C.tutte_polynomial()]
    found += [oracle.plain(C.product_ideal(6).saturation()[0]).groebner_basis()]
    line = list(K) if K.is_finite() else [K(0), K(1), K(2)]
    E = ColonCode.from_evaluation([(a, b) for a in line for b in line][1:], 2)
    found += [E.generator_matrix(), E.weight_hierarchy(), E.order_bound(2), E.matroid_betti_table()]
    found += [E.nearest_neighbors(oracle.random_word(K, E.length(), 1)), square.v_number()]
    return found + (C.coset_weight_distribution() if K.is_finite() else [])


@pytest.mark.parametrize("seed", range(30))
def test_tuning_changes_no_answer(patch, seed):
    random, (G, w), K = Random(seed), problem(seed), [GF(3), QQ, GF(4, "a")][seed // 5 % 3]
    expected, of_algebra = expected_answers(G, w), algebra(K) if seed % 5 == 0 else None
    assert len(CONSTANTS) > 150
    for module, name in CONSTANTS:
        patch.setattr(module, name, scrambled(getattr(module, name), random))
    clear_caches()
    biases = {name: 1000 ** random.uniform(-1, 1) for name in METHODS}
    with switch.biased(biases), options(max_steps=None):
        assert answers(G, w) == expected
        assert of_algebra is None or algebra(K) == of_algebra


@pytest.mark.parametrize(
    ("seed", "size", "wanted", "unwanted"),
    [
        (1, 64, ["enumeration", "identities"], ["opening", "transform", "kept levels"]),
        (3, 40, ["matching", "windows", "identities"], ["opening", "transform", "several sets"]),
        (5, 30, ["linear solving", "shifts", "clusters"], ["opening", "transform", "merging"]),
        (9, 50, ["transform", "subcodes", "listing"], ["opening", "light words", "merging"]),
        (15, 7, ["tree", "pieces"], ["light words", "merging", "listing"]),
    ],
)
def test_nothing_is_lost_at_the_edge_of_a_block(patch, seed, size, wanted, unwanted):
    G, w = problem(seed)
    expected, of_algebra = expected_answers(G, w), algebra(GF(3))
    for module, name in CONSTANTS:
        value = getattr(module, name)
        if isinstance(value, costs.fields.Prices):
            patch.setattr(module, name, value._replace(block=10 * size))
        elif BLOCKS.search(name):
            small = {"TASK": 10**4 * size, "BATCH": 2, "PIECES_AT_ONCE": 3}.get(name, size)
            patch.setattr(module, name, min(value, small))
    clear_caches()
    with oracle.using(*wanted, without=unwanted) as runs, options(max_steps=None):
        assert answers(G, w) == expected
        assert algebra(GF(3)) == of_algebra
    assert runs[wanted[0]]


def test_the_methods_hold_no_bare_estimate():
    """A number in a function is a small one of its theorem. Any other has a name."""
    bare = []
    for folder in ("_flats", "_singular", "_common/arrays", "_common/forms"):
        paths = list((ROOT / folder).rglob("*.py"))
        assert paths, f"{folder} has moved"
        for path in paths:
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            bodies = (line for f in nodes if isinstance(f, ast.FunctionDef) for line in f.body)
            bare += [
                (path.name, node.lineno, node.value)
                for node in (node for line in bodies for node in ast.walk(line))
                if isinstance(node, ast.Constant)
                and type(node.value) in (int, float)
                and node.value not in (0, 1, 2, 3, 4)
            ]
    assert bare == []
