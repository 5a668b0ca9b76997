"""The ``"flats"`` route to counts: the sets of columns by size and rank, and what follows."""
