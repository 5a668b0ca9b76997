"""The ``"flats"`` route to ideals: intersections of powers of linear primes, by their exponents."""
