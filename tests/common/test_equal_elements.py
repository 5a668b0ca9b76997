"""Sage 9.5 hashes equal fractions differently. No answer may rest on such a hash."""

import oracle
import pytest
from sage.all import GF, QQ, ZZ, FunctionField, matrix, vector

from sage_colon_codes import ColonCode, ColonDecoder
from sage_colon_codes._common.inputs.keys import key_over

FRACTIONS = [ring["x, y"].fraction_field() for ring in (QQ, GF(5), ZZ)]
each_field = pytest.mark.parametrize("K", FRACTIONS, ids=str)


@each_field
def test_a_repeated_point_is_not_taken_for_a_cauchy_matrix(K):
    x, y = K.gens()
    G = matrix(K, [[1, 0, x, 1, 1, 2], [0, 1, 1, y, 1, 2]])
    assert ColonCode(G).minimum_distance() == oracle.lightest(G)[0] == 4


@each_field
def test_a_repeated_column_is_a_fat_point(K):
    x, y = K.gens()
    assert ColonCode([[x, 2 * x, -x, 1], [y, 2 * y, -y, 0]], K).point_ideal().degree() == 4


@each_field
@pytest.mark.parametrize("route", ["flats", "singular"])
def test_a_list_names_each_codeword_once(K, route):
    if route == "singular" and not oracle.suits_singular(K):
        pytest.skip("this Sage does not give the field to Singular")
    x, y = K.gens()
    G = matrix(K, [[2 * y, -y, 3 * y, y, 1]])
    w = vector(K, [2 * x, -x, 3 * x, 0, 1])
    expected = [c for c in oracle.interpolants(G, w) if (w - c).hamming_weight() <= 4]
    with oracle.using("several sets", without=["opening"]):
        found = ColonCode(G).nearest_neighbors(w, 4, algorithm=route)
    assert len(found) == 3
    assert all(c in found for c in expected)


@pytest.mark.parametrize("K", FRACTIONS[:2], ids=str)
def test_equal_codes_hash_alike(K):
    x, y = K.gens()
    codes = [ColonCode([[c * y, c * x]], K) for c in (1, 2, -1)]
    assert len(set(codes)) == 1
    same = [ColonCode([[1, entry]], K) for entry in (x / y, 2 * x / (2 * y))]
    assert len(set(map(ColonDecoder, same))) == 1


def over_fractions():
    K = FRACTIONS[0]
    return K["z"].quotient(K["z"].gen() ** 2 - K.gen())


@pytest.mark.parametrize(
    "K",
    [
        *FRACTIONS,
        over_fractions(),
        FRACTIONS[0]["t"].fraction_field(),
        QQ["t"].fraction_field(),
        FunctionField(GF(5), "t"),
        GF(2**61 - 1)["x, y"].fraction_field(),
    ],
    ids=str,
)
def test_keys_are_equal_just_when_their_elements_are(K):
    a = K(FRACTIONS[0].gen()) if K.has_coerce_map_from(FRACTIONS[0]) else K.gen()
    b, key = K.gens()[-1] + 1, key_over(K)
    forms = [(c * a) / (c * b) for c in (K(1), K(2), K(-1), a + 3)]
    assert len({key([x, 0 * x]) for x in forms}) == 1
    assert len({key([x]) for x in (a, a + 1, a + 2, 2 * a, K(0))}) == 5
