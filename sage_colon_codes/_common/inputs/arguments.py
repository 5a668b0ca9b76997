"""The checks of arguments that are neither matrices nor words."""

import sys
from math import inf
from numbers import Integral, Real

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from ..types import Given


def route(algorithm: str | None, *others: str, singular: bool = True) -> str:
    """Return the algorithm to run; ``others`` are the values that Sage's own method takes."""
    known = ("flats", "singular", *others) if singular else ("flats", *others)
    if algorithm is not None and algorithm not in known:
        choices = ", ".join(map(repr, known))
        raise ValueError(f"unknown algorithm {algorithm!r}; use None or one of {choices}")
    return algorithm or "flats"


def check_proof(proof: bool, max_errors: int | None, algorithm: str | None) -> None:
    """Refuse ``proof=False`` where it has no meaning."""
    if not proof and max_errors is None:
        raise ValueError("proof=False needs max_errors, to say which codewords will do")
    if not proof and route(algorithm) != "flats":
        raise ValueError('proof=False needs algorithm="flats"; Singular always finds the nearest')


def natural(value: Given, name: str, least: int = 0, most: int | None = None) -> int:
    """Return an integer within these bounds. A whole rational will do, and a flag will not."""
    is_whole_rational = isinstance(value, Element) and value.parent() is QQ and value in ZZ
    if isinstance(value, bool) or not (isinstance(value, Integral) or is_whole_rational):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if most is not None and not least <= value <= most:
        raise ValueError(f"{name} must be between {least} and {most}, not {value}")
    if value < least:
        wanted = f"at least {least}" if least else "non-negative"
        raise ValueError(f"{name} must be {wanted}, not {value}")
    return int(value)


def non_negative(value: Given, name: str) -> float:
    """Return a non-negative number as a float, which is infinite if none can hold it."""
    if not isinstance(value, Real) or not value >= 0:  # type: ignore[operator]
        raise ValueError(f"{name} must be a non-negative number or None, not {value!r}")
    return float(value) if value < int(sys.float_info.max) else inf
