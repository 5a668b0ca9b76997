"""Evaluation codes of the literature, by their points and polynomials, and their known weights."""

from itertools import product
from typing import Any

from sage.all import GF, ProjectiveSpace


def norm_trace(q: int, m: int, degree: int = 2) -> tuple[list[Any], list[Any]]:
    """
    Return the affine points of a norm-trace curve, and the monomials of pole order at most ``m``.

    The curve of degree 2 is Hermite's.
    """
    field = GF(q**degree, "a")
    x, y = field["x, y"].gens()
    of_x, of_y = q ** (degree - 1), (q**degree - 1) // (q - 1)  # the pole orders
    traces = {b: sum(b ** (q**i) for i in range(degree)) for b in field}
    points = [(a, b) for a in field for b in field if traces[b] == a**of_y]
    exponents = [(i, j) for i in range(m + 1) for j in range(of_x) if of_x * i + of_y * j <= m]
    return points, [x**i * y**j for i, j in exponents]


def grid(q: int, sides: list[int]) -> list[Any]:
    """Return the points of a Cartesian product of subsets of ``GF(q)`` that have these sizes."""
    elements = list(GF(q, "a"))
    return list(product(*(elements[:side] for side in sides)))


def cartesian_hierarchy(sides: list[int], degree: int) -> list[int]:
    """
    Return the weight hierarchy of a Cartesian code, by Beelen and Datta's formula.

    For a Reed-Muller code that is Heijnen and Pellikaan's. With the sides rising, take the
    exponents of at most this degree in falling order. Each weight is the place of one of them in
    the falling order of the whole box.
    """
    sides = sorted(sides)
    box = sorted(product(*map(range, sides)), reverse=True)
    return [place for place, exponents in enumerate(box, 1) if sum(exponents) <= degree]


def ten_points() -> list[Any]:
    """Return the ten points of the plane over ``GF(3)`` on three lines through ``(0 : 0 : 1)``."""
    plane = ProjectiveSpace(GF(3), 2)
    on_lines = [(a, b, c) for a, b in ((0, 1), (1, 0), (1, 1)) for c in range(3)]
    return list(map(plane, [(0, 0, 1), *on_lines]))
