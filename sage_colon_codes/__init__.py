"""
Decoding, minimum weights and product ideals of linear codes, after Anzis and Tohaneanu.

The names in ``__all__`` are the public interface; the modules behind them are not. Keys in
brackets, such as [AT], refer to the manual's page on the literature.
"""

from ._common import versions as _  # noqa: F401 (starts Sage, so it comes first)

# isort: split
from ._limits import options
from .augmented import AugmentedCode
from .code import ColonCode
from .conversion import graded_ideal
from .decoder import ColonDecoder
from .display.explanation import Explanation
from .errors import AmbiguousDecodingError, TooLargeError
from .formats import read_code
from .ideals import PrimePower, PrimePowerIntersection
from .product_ideal import ProductIdeal
from .resolution import MinimalResolution
from .tables import BettiTable, ProductIdealTable

__version__ = "0.5.0"

__all__ = [
    "AmbiguousDecodingError",
    "AugmentedCode",
    "BettiTable",
    "ColonCode",
    "ColonDecoder",
    "Explanation",
    "MinimalResolution",
    "PrimePower",
    "PrimePowerIntersection",
    "ProductIdeal",
    "ProductIdealTable",
    "TooLargeError",
    "graded_ideal",
    "options",
    "read_code",
]
