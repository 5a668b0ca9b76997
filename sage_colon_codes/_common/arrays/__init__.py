"""Exact computation on NumPy arrays: arithmetic, packed words, contraction and one transform."""
