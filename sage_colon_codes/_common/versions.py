"""Everything that differs between versions of Sage and NumPy."""

from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from .types import Array, Field, Matrix

# In plain Python a top-level Sage module must be imported before any deeper one.
# The smaller passagemath set has no ``sage.all``.
if find_spec("sage") is None:
    raise ImportError(
        "sage_colon_codes needs SageMath. In a clone of it, run `sage -pip install .` if your "
        "sage command has -pip, or on any Sage `PIP_BREAK_SYSTEM_PACKAGES=1 "
        "\"$(sage -c 'import sys; print(sys.executable)')\" -m pip install .`. "
        'Without Sage, run `pip install ".[passagemath]"` in a virtual environment.'
    )
if find_spec("sage.all") is not None:
    import_module("sage.all")
else:
    prefix = "passagemath_" if find_spec("passagemath_modules") else "sage.all__sagemath_"  # 10.5
    import_module(f"{prefix}modules")
    import_module(f"{prefix}singular")

# isort: split
from sage.matrix.matrix_space import MatrixSpace  # these only now, since they need Sage

from .inputs.fields import has_digits

#: How many bits are set in each number of 16 bits.
_BITS_IN = np.unpackbits(np.arange(2**16, dtype=np.uint16).view(np.uint8))
_BITS_IN = _BITS_IN.reshape(-1, 16).sum(axis=1, dtype=np.uint8)


def _count_bits_by_table(words: Array) -> Array:
    """
    Return the number of bits that are set in each entry, for NumPy 1, which has no
    ``bitwise_count``.
    """
    parts = _BITS_IN.take(np.ascontiguousarray(words)[..., None].view(np.uint16))
    return sum((parts[..., i] for i in range(1, parts.shape[-1])), parts[..., 0])


count_bits = getattr(np, "bitwise_count", _count_bits_by_table)


def _objects_one_by_one(items: Sequence[Any]) -> Array:
    """Return an array of objects by assignment, since NumPy would take some of them for lists."""
    array = np.empty(len(items), object)
    for place, item in enumerate(items):
        array[place] = item
    return array


def object_array(items: Sequence[Any]) -> Array:
    """Return a row that holds these objects. ``fromiter`` takes objects from NumPy 1.23 on."""
    try:
        return np.fromiter(items, object, len(items))
    except ValueError:
        return _objects_one_by_one(items)


def onto_cokernel(generators: Matrix) -> Any:
    """Return the map from ``R^1`` onto ``R/I``. Sage 9.5 has that as a ring, not as a module."""
    source = generators.base_ring() ** generators.nrows()
    if hasattr(source, "quotient"):
        return source.quotient(source.submodule(generators.columns())).coerce_map_from(source)
    from sage.categories.homset import Hom
    from sage.categories.morphism import SetMorphism
    from sage.categories.sets_cat import Sets

    target = generators.base_ring().quotient(generators.list())
    return SetMorphism(Hom(source, target, Sets()), lambda v: target(sum(v)))


def residues(matrix: Matrix) -> Array | None:
    """Return the entries of a matrix over a small prime field, ten times sooner than ``list``."""
    if not hasattr(matrix, "_export_as_string") or not matrix.base_ring().characteristic():
        return None
    text = matrix._export_as_string() if min(matrix.dimensions()) else ""
    if has_digits(matrix.base_ring()):  # digits and spaces alternate
        return np.frombuffer(text.encode(), np.int8)[::2] - np.int8(ord("0"))
    return np.fromstring(text, np.int64, sep=" ")


def from_residues(field: Field, entries: Array) -> Matrix:
    """
    Return a matrix over a prime field.

    The matrices that ``residues`` can read take plain integers too, three times sooner than they
    convert them. Any other would keep them as integers.
    """
    space = MatrixSpace(field, *entries.shape)
    takes_integers = hasattr(space.Element, "_export_as_string")
    return space(entries.ravel().tolist(), coerce=not takes_integers)
