"""
Saving and copying. The files in saved/ were written by released versions and must always open.

To add one: PYTHONPATH=.:tests python tests/test_saving.py tests/saved/RELEASE-sageMAJOR.sobj
"""

import copy
import pickle
import sys
from pathlib import Path

import pytest
from oracle import BENCHMARKS, PAPER
from sage.all import (
    GF,
    QQ,
    CyclotomicField,
    LinearCode,
    PolynomialRing,
    QuadraticField,
    codes,
    load,
    matrix,
    save,
    vector,
)
from sage.version import version

from benchmarks.cases import goppa_code
from sage_colon_codes import (
    AmbiguousDecodingError,
    ColonCode,
    ColonDecoder,
    MinimalResolution,
    TooLargeError,
    graded_ideal,
)

pytestmark = pytest.mark.quick

SAVED = Path(__file__).with_name("saved")


def objects():
    K = GF(9, "b", modulus=[1, 0, 1])
    C = ColonCode(matrix(K, [[2, K.gen(), 1, 0], [1, 1, 0, K.gen()]]))
    x, y, z = PolynomialRing(QQ, "x, y, z", order="lex").gens()
    forms = ColonCode.from_linear_forms([x - y, y - z, x - z, x - z])
    binary = ColonCode(PAPER[::-1], GF(2))
    I, A = binary.product_ideal(4), C.augment([1, 0, 2, 2])
    first = [(x - y) * (x - z) * (y - z), (x - z) * (y - z) ** 2, (x - z) ** 3]
    second = [[2 * z - x - y, z - y], [z - y, x - y], [y - z, 0]]
    return {
        "code": C,
        "number field": ColonCode([[QuadraticField(2, "r").gen(), 1]]),
        "forms": forms,
        "augmented": A,
        "augmented twice": A.augment([1, 0, 0, 0]),
        "codeword": C.augment(C.gens()[0]),
        "ideal": forms.product_ideal(3),
        "saturation": I.saturation()[0],
        "radical": forms.product_ideal(4).radical(),
        "component": I.primary_decomposition()[-1],
        "colon": binary.augment([1, 0, 0, 0, 0, 1]).colon_ideal(),
        "power": I**2,
        "quotient": I.quotient(I.ring().gen()),
        "unit": I.quotient(I),
        "by singular": I.symbolic_power(2, "singular"),
        "punctured": C.punctured([1]),
        "checks": ColonCode.from_parity_check([[1, 1, 0, 0], [0, 1, 1, 1], [1, 0, 1, 1]], GF(2)),
        "goppa": ColonCode(goppa_code(3, 2)),
        "designed": ColonCode(codes.BinaryReedMullerCode(1, 3)),
        "colon of a sum": (I + I.ring().gen()).quotient(I.ring().gen(1)),
        "sum": I + I.ring().gen(),
        "prime": I.associated_primes()[0],
        "points": binary.point_ideal(),
        "unproved decoder": ColonDecoder(binary, max_errors=1, proof=False),
        "bounds": binary.distance_bounds()._replace(word=vector(GF(2), PAPER[2])),
        "betti": I.betti_table(),
        "table": binary.product_ideal_table(),
        "resolution": MinimalResolution(x.parent(), [matrix([first]), matrix(second)]),
        "star": ColonCode.from_linear_forms([x, y, z, x + y + z])
        .product_ideal(3)
        .symbolic_power(2),
        "graded": graded_ideal([x**2 - y * z, y**3]),
        "first steps": graded_ideal([x**2, y**2, z**2]).minimal_free_resolution(length=1),
        "evaluation": ColonCode.from_evaluation([(a, a**3) for a in K], 2),
        "explanation": A.explain(),
        "decoder": ColonDecoder(C, max_errors=1, algorithm="singular"),
        "tie": AmbiguousDecodingError("2 codewords", [vector(QQ, [1]), vector(QQ, [2])]),
        "refusal": TooLargeError("too much", "max_steps", 10**12, 3, 5, vector(GF(3), [1, 2])),
    }


def contents(thing):
    """Return all that a user can see of an object."""
    seen = [isinstance(thing, ColonCode), repr(thing)]
    for (
        name
    ) in "generator_matrix polynomial_ring linear_forms received_word ring original_code".split():
        if hasattr(thing, name):
            seen.append(getattr(thing, name)())
    if hasattr(thing, "groebner_basis"):
        seen.append(list(thing.gens()))
    if isinstance(thing, Exception):
        seen.append(vars(thing))
    elif not hasattr(thing, "_steps"):
        seen.append(thing)
    return seen


@pytest.mark.parametrize(
    "round_trip", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_copies(round_trip):
    for name, thing in objects().items():
        assert contents(round_trip(thing)) == contents(thing), name


def test_save_and_load(tmp_path):
    save(objects(), str(tmp_path / "all.sobj"))
    check_saved(tmp_path / "all.sobj")


def check_saved(path):
    fresh, loaded = objects(), load(str(path))
    assert len(loaded) >= 18
    for name, thing in loaded.items():
        assert contents(thing) == contents(fresh[name]), name
    if "evaluation" in loaded:
        assert loaded["evaluation"].evaluation_points() == fresh["evaluation"].evaluation_points()


@pytest.mark.parametrize("name", sorted(path.stem for path in SAVED.glob("*.sobj")))
def test_files_of_released_versions(name):
    written, running = int(name.rpartition("sage")[2]), int(version.partition(".")[0])
    if written > running:
        pytest.skip("Sage cannot open the finite fields of a later Sage")
    check_saved(SAVED / f"{name}.sobj")


def of_an_older_sage(K):
    """Return the field that loading gives, if another version of Sage has saved it."""
    factory, _, key, keywords = K._factory_data
    if factory is GF and key[2] is not None:
        key = (*key[:2], key[2].change_ring(of_an_older_sage(K.prime_subfield())), *key[3:])
    return factory.get_object((9, 0), key, keywords)


@pytest.mark.parametrize(
    "K",
    [GF(2), GF(8), GF(9, "a"), GF(9, "b", modulus=[1, 0, 1]), GF(2**20, "a"), GF(2**61 - 1),
     GF(9, "a", repr="int"), QuadraticField(2, "r"), CyclotomicField(5)],
    ids=str,
)  # fmt: skip
def test_what_another_sage_saved_equals_the_object_made_anew(K):
    def things(field):
        a = field.gen()
        C = ColonCode(matrix(field, [[1, 0, 0, 1, a], [0, 1, 0, 1, 1], [0, 0, 1, a, 0]]))
        I = C.product_ideal(4)
        codes = [C, C.augment([1, 0, a, 0, 0]), C.dual_code(), C.punctured([1]), C.decoder()]
        return [*codes, I, I.saturation()[0], C.point_ideal(), C.distance_bounds()]

    old = of_an_older_sage(K)
    assert old is not K
    loaded = pickle.loads(pickle.dumps(things(old)))
    assert loaded == things(K)
    C, _, dual, *_, bounds = loaded
    assert C.base_ring() is dual._routes.origin.checks.base_ring() is bounds.word.base_ring() is K
    assert C.colon_decode(things(K)[0].gens()[0]) == C.gens()[0]


def test_a_code_keeps_the_field_of_a_loaded_matrix():
    G = matrix(of_an_older_sage(GF(8, "a")), [[1, 1, 1]])
    assert ColonCode(G).colon_decode(G[0]) == G[0]


def test_a_pickle_holds_no_results():
    C = ColonCode(BENCHMARKS["golay12"]["generator"])
    things = [C, C.product_ideal(7), C.augment([1] + [0] * 11), C.decoder()]
    sizes = [len(pickle.dumps(thing)) for thing in things]
    C.minimum_weight_points(), C.weight_hierarchy(), things[1].gens(), things[2].errors()
    assert [len(pickle.dumps(thing)) for thing in things] == sizes


def test_decoder_of_a_sage_code():
    D = ColonDecoder(LinearCode(matrix(GF(2), PAPER)))
    assert pickle.loads(pickle.dumps(D)).decode_to_code([0, 1, 1, 1, 0, 0]) == vector(
        GF(2), [0, 1, 1, 1, 1, 0]
    )


if __name__ == "__main__":
    save(objects(), sys.argv[1])
