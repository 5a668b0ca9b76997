"""The user's limits on long computations. A saved copy of ``options`` names this module."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from typing import Any

UNITS = {
    "max_steps": "steps",
    "max_entries": "entries",
    "max_terms": "terms",
    "max_generators": "generators",
}

#: Any ``max_steps`` that is not this very object has been set by the user.
DEFAULT_STEPS = 2 * 10**11


@dataclass
class _Options:
    r"""
    The limits past which a computation raises :class:`TooLargeError`.

    - ``max_steps`` -- work of the ``"flats"`` route, and of Singular's pieces; a step
      takes about a nanosecond. A value that you set also bounds the time of each call of Singular
    - ``max_entries`` -- entries in a list of words, flats or equations
    - ``max_terms`` -- terms in the expanded generators of an ideal
    - ``max_generators`` -- generators of an ideal that is given to Singular
    - ``progress`` -- whether long work shows a bar in a terminal or notebook

    ``None`` lifts a limit. Assign to an attribute to change it for good, or
    call the object to change it inside a ``with`` block.

    EXAMPLES::

        sage: from sage_colon_codes import options
        sage: with options(max_steps=None, progress=False):
        ....:     print(options.max_steps)
        None
        sage: options.max_steps
        200000000000
    """

    max_steps: float | None = DEFAULT_STEPS
    max_entries: float | None = 2 * 10**7
    max_terms: float | None = 2 * 10**7
    max_generators: float | None = 30_000
    progress: bool = True

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in UNITS and name != "progress":
            raise AttributeError(f"no option {name!r}; there are {', '.join(UNITS)}, progress")
        if name in UNITS and not (value is None or (isinstance(value, Real) and not value < 0)):
            raise ValueError(f"{name} must be a non-negative number or None, not {value!r}")
        super().__setattr__(name, value)

    @contextmanager
    def __call__(self, **changes: Any) -> Iterator[None]:
        before = dict(vars(self))
        try:
            for name, value in changes.items():
                setattr(self, name, value)
            yield
        finally:
            vars(self).update(before)


options = _Options()
