"""The ``"flats"`` route, the default: light words by a search, and ideals by the column matroid."""
