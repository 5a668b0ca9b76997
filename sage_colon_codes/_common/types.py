"""Names for the types in signatures. Sage has no type stubs, so to mypy its types are ``Any``."""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray

Field: TypeAlias = Any
Scalar: TypeAlias = Any  # an element of a field
Vector: TypeAlias = Any
Matrix: TypeAlias = Any
Ring: TypeAlias = Any  # of polynomials
Polynomial: TypeAlias = Any
Ideal: TypeAlias = Any
Extended: TypeAlias = Any  # an integer, or plus or minus infinity
Code: TypeAlias = Any  # one of Sage's linear codes, or of this package's
Module: TypeAlias = Any  # a vector space or a free module
Given: TypeAlias = Any  # what a user passes, before it is checked
