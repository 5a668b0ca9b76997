"""What arithmetic costs in each kind of field, on arrays and in Sage."""

from typing import NamedTuple

from ..counting import BYTE_BITS
from .rates import Rates


class Prices(NamedTuple):
    """The estimated steps for one entry of a matrix over some field."""

    cross: float  # of ``a x - b y`` on arrays
    fetch: float  # to take it out of a matrix of Sage
    eliminate: float  # in one row operation of Sage's elimination
    block: int  # and how many entries to handle at once


LARGE_FINITE = Prices(cross=1500.0, fetch=500.0, eliminate=300.0, block=2**12)
INFINITE = Prices(cross=1500.0, fetch=3000.0, eliminate=5000.0, block=2**12)
RATIONAL = Prices(cross=250.0, fetch=1000.0, eliminate=70.0, block=2**16)
#: For these three kinds of prime field, a step is added to ``cross`` for each byte of an entry.
BINARY = Prices(cross=1.0, fetch=30.0, eliminate=0.001, block=2**18)
SMALL_PRIME = Prices(cross=1.0, fetch=120.0, eliminate=0.1, block=2**18)
PRIME = Prices(cross=1.0, fetch=500.0, eliminate=300.0, block=2**18)
WIDE_PRIME = Prices(cross=40.0, fetch=500.0, eliminate=300.0, block=2**16)
#: For a long prime, a step is added for each of its bits.
LONG_PRIME = Prices(cross=200.0, fetch=1000.0, eliminate=200.0, block=2**13)
EVEN_EXTENSION = Prices(cross=10.0, fetch=400.0, eliminate=1.0, block=2**17)
ODD_EXTENSION = Prices(cross=30.0, fetch=500.0, eliminate=50.0, block=2**17)

#: Sage has special matrices for the primes below this.
SAGES_SMALL_PRIMES = 2**23
#: Sage packs the entries of a matrix over a field of characteristic 2 up to this order.
SAGES_PACKED_FIELDS = 2**16
#: Sage keeps the entries of a matrix as single floats modulo the primes below this.
SAGES_FLOAT_PRIMES = 2**8
FLOAT_BYTES, POINTER_BYTES, RATIONAL_BYTES = 4, 8, 64
#: Below this order a field's elements are made once and kept.
KEPT_ELEMENTS = 2**16
#: From this many entries on, NumPy's ``//`` by a scalar beats its ``%``, which is not vectorized.
WORTH_DIVIDING = 256
#: From this many entries on, pairs of them share one inversion.
WORTH_PAIRING = 32
#: A product of matrices over an extension field may go through BLAS, digit by digit. Each digit
#: is ``converted`` on the way there and back, and ``multiplied`` by the others.
PRODUCT_BY_DIGITS = Rates(start=50_000, converted=8, multiplied=0.1)
#: Otherwise each row of the second factor has this overhead.
ROW_OF_PRODUCT = 5000

#: An entry of an infinite field costs more once it prints longer than this.
PLAIN_CHARACTERS = 40
#: An integer costs more once it has more bits than this.
PLAIN_BITS = 100
#: What rationals cost while they fit in machine words, as a share of their price.
IN_MACHINE_WORDS = 0.25

#: Sage eliminates within about a second while ``k^2 n`` is at most this: over GF(2); over QQ or,
#: divided by the degree, another finite field; and over any other field.
QUICK_BINARY = 10**9
QUICK_NUMBERS = 10**6
QUICK_OTHER = 4000
#: Those figures hold for rationals whose minors are as long as this many rows of short entries make
#: them, and in another infinite field for minors that print in this many characters.
QUICK_RANK = 4
QUICK_CHARACTERS = 100
#: The length of the entries of a matrix over such a field is read off this many of them.
SAMPLED_ENTRIES = 16
#: An array with less than this share of non-zero entries is read by those alone.
MOSTLY_ZERO = 1 / 8
#: Sage is quick to find the kernel of binary rows that are more than this share of the columns.
FEW_BINARY_ROWS = 1 / 64
#: A syndrome is a product with the check matrix unless that has more than these entries, beyond
#: this many checks for each row of the generator matrix.
LARGE_CHECK_MATRIX = 2**22
CHECKS_PER_ROW = 4
#: On a rational matrix that is this many times wider than high, Sage 10 needs FLINT's elimination.
WIDE_MATRIX = 8
#: A matrix of linear forms is eliminated without a check of its size, up to this many columns.
LONG_ROW = 100


def of_prime(p: int, bytes_per_entry: int) -> Prices:
    """Return the prices modulo a prime whose products fit in a machine word."""
    prices = BINARY if p == 2 else SMALL_PRIME if p < SAGES_SMALL_PRIMES else PRIME
    return prices._replace(cross=prices.cross + bytes_per_entry)


def of_long_prime(bits: int) -> Prices:
    """Return the prices modulo a prime that needs GMP's integers."""
    return LONG_PRIME._replace(cross=LONG_PRIME.cross + bits, eliminate=LONG_PRIME.eliminate + bits)


def is_worth_digits(
    height: int, inner: int, width: int, count: int, degree: int, cost: float, order: int
) -> bool:
    """Return whether to multiply matrices by BLAS, if the first has ``count`` digits an entry."""
    converted = count * height * inner + degree * (order + (inner + 2 * height) * width)
    products = height * inner * width
    by_digits = PRODUCT_BY_DIGITS(converted=converted, multiplied=count * degree * products)
    return by_digits < products * cost + inner * ROW_OF_PRODUCT


def bytes_per_entry(order: int | None, p: int) -> float:
    """Estimate the bytes of an entry in a dense matrix of Sage that is mostly zero."""
    if order is None:
        return RATIONAL_BYTES
    if p == 2 and order <= SAGES_PACKED_FIELDS:  # its bits are rounded up to a power of 2
        return 2 ** int((order - 1).bit_length() - 1).bit_length() / BYTE_BITS
    return FLOAT_BYTES if order == p < SAGES_FLOAT_PRIMES else POINTER_BYTES


def is_check_matrix_large(k: int, n: int) -> bool:
    """Return whether the check matrix of an ``[n, k]`` code is much larger than its generator."""
    return (n - k) * n > LARGE_CHECK_MATRIX + CHECKS_PER_ROW * k * n


def growth_with_text(characters: int) -> float:
    """
    Return by what factor an entry that prints in this many characters costs more than a short one.
    """
    return max(1, characters / PLAIN_CHARACTERS)


def growth_in_other_fields(rank: int, characters: int, degree: int) -> float:
    """Estimate how entries that print this long, in a field of this degree, slow an elimination."""
    return max(1, rank * max(characters, degree) / QUICK_CHARACTERS) ** 2


def growth_with_bits(bits: int) -> float:
    """
    Return by what factor an integer of this many bits costs more than a short one.

    The exponent is that of Karatsuba's multiplication, somewhat lowered.
    """
    return float(max(1, bits / PLAIN_BITS) ** 1.3)
