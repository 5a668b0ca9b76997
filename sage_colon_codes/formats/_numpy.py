"""NumPy's ``.npy`` and ``.npz``, and SciPy's sparse ``.npz``. No pickle is ever opened."""

import zipfile
import zlib
from io import BytesIO
from math import prod
from tokenize import TokenError

import numpy as np
from sage.matrix.constructor import matrix

from .._support.fields import whole
from .._support.inputs import few_entries, require_dense
from .._support.limits import require
from .._support.types import Array, Field, Given, Matrix, Scalar
from ._fields import choose_field, element, of_entries
from ._text import Claims

_DAMAGE = EOFError, KeyError, NotImplementedError, OSError, SyntaxError, TypeError
NPY, ZIP = b"\x93NUMPY", b"PK\x03\x04"


def _array(data: bytes) -> Array:
    """Check the size that the header claims before NumPy allocates it."""
    file, header = BytesIO(data), np.lib.format
    old = header.read_magic(file) == (1, 0)
    shape, _, kind = (header.read_array_header_1_0 if old else header.read_array_header_2_0)(file)
    if kind.hasobject:
        raise ValueError("the array holds pickled objects, which are never opened; save integers")
    if not kind.itemsize or prod(shape) * kind.itemsize > len(data):
        raise ValueError("the array is cut short")
    return np.asarray(np.load(BytesIO(data), allow_pickle=False))


def _unpacked(data: bytes) -> Given:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise ValueError("the file is a zip archive or a spreadsheet; save the matrix as CSV")
        require("unpacking the file", "max_entries", sum(member.file_size for member in members))
        # A member may hold more than it declares, so no more than that is read.
        arrays = {m.filename[:-4]: _array(archive.open(m).read(m.file_size)) for m in members}
    if not {"format", "shape", "data"} <= set(arrays):
        if len(arrays) != 1:
            names = ", ".join(name[:20] for name in list(arrays)[:10])
            raise ValueError(f"the file holds {len(arrays)} arrays, {names}; keep one in each file")
        return arrays.popitem()[1]
    from scipy.sparse import load_npz

    rows = load_npz(BytesIO(data))
    if hasattr(rows, "check_format"):  # SciPy's compiled loops trust the indices
        rows.check_format(full_check=True)
    return rows


def read(data: bytes, given: Field) -> Matrix:
    try:
        rows = _array(data) if data.startswith(NPY) else _unpacked(data)
    except (zipfile.BadZipFile, zlib.error, TokenError, *_DAMAGE) as error:
        raise ValueError(f"the file is damaged: {error}") from None
    if len(rows.shape) not in (1, 2) or rows.dtype.kind not in "biuf":
        raise ValueError(f"an array of shape {rows.shape} and type {rows.dtype} is no real matrix")
    field, claims = choose_field(given, Claims()), Claims()
    rows = rows.reshape(1, -1) if len(rows.shape) == 1 else rows
    require_dense("reading the file", field, *(max(size, 1) for size in rows.shape))

    def convert(x: Given) -> Scalar:
        """The rules are those for a text."""
        return element(field, claims, str(whole(x) + 0))

    if (values := few_entries(rows)) is not None:
        scalars = {x: convert(x) for x in set(values.values())}
        return of_entries(field, rows.shape[1], {place: scalars[x] for place, x in values.items()})
    distinct, places = np.unique(rows, return_inverse=True)
    listed = np.fromiter(map(convert, distinct), object, len(distinct))[places.ravel()]
    return matrix(field, *rows.shape, listed.tolist())
