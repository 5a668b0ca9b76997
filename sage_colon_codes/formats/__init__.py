"""Reading a code from a file. Each format has its own reader, and none evaluates anything."""

import os
import warnings

from .._common.forms.linear import without_collection
from .._common.inputs.fields import exact_field
from .._common.runtime.refusals import limit, require
from .._common.types import Field
from ..code import ColonCode
from ._recognition import Reading, parse
from ._text import Claims

_READ_AT_ONCE = 2**20


def _contents(name: str) -> bytes:
    """Return the bytes of a file, unless they are too many, as a pipe shows only when read."""
    data = bytearray()
    with open(name, "rb") as file:
        require("reading the file", "max_entries", os.fstat(file.fileno()).st_size)
        while len(data) <= limit("max_entries") and (block := file.read(_READ_AT_ONCE)):
            data += block
    require("reading the file", "max_entries", len(data))
    return bytes(data)


def read_code(
    path: str | os.PathLike[str],
    field: Field = None,
    parity_check: bool = False,
    *,
    header: bool | None = None,
    index: bool | None = None,
    rows_first: bool | None = None,
) -> ColonCode:
    r"""
    Read a :class:`ColonCode` from a file.

    It may hold one matrix as plain rows or CSV, as GAP, Macaulay2, Magma, MATLAB, NumPy,
    pandas or Sage write it, as LaTeX, MatrixMarket or an alist, or as ``.npy`` or ``.npz``. What
    the format does not account for is a ``ValueError`` with the line and the cause, and each guess
    is a warning.

    INPUT:

    - ``path`` -- the name of the file
    - ``field`` -- the field; needed unless the file states it
    - ``parity_check`` -- whether the rows are parity checks; those of an alist always are
    - ``header``, ``index`` -- whether the first row, or the first column, of a table holds labels
    - ``rows_first`` -- whether an alist gives its checks before its columns

    The last three are needed only for a file with two readings, which gives a warning.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_colon_codes import read_code
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("[ [ Z(3)^0, Z(3), 0*Z(3) ], [ 0*Z(3), Z(3)^0, Z(3) ] ]")
        sage: read_code(path, parity_check=True).generator_matrix()
        [1 1 1]
        sage: _ = path.write_text("1 0 1\n0 1")
        sage: read_code(path, field=GF(2))
        Traceback (most recent call last):
        ...
        ValueError: ...line 2: the row has 2 entries, but that on line 1 has 3
    """
    name = os.fsdecode(path)
    field = None if field is None else exact_field(field)
    data = _contents(name)
    claims = Claims(checks=bool(parity_check))
    reading = Reading(name.lower().endswith(".alist"), header, index, rows_first)
    try:
        with without_collection():
            rows = parse(data, field, reading, claims)
        code = (ColonCode.from_parity_check if claims.checks else ColonCode)(rows)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    for doubt in claims.doubts:
        warnings.warn(f"{name}: {doubt}", stacklevel=2)
    return code
