"""
The cost model: every estimate, share and size of a block. Nothing here can change an answer.

A *step* is about a nanosecond. The methods say what they have handled, and the ``Rates`` here say
what that costs. The rates are measured, and right to within a factor of about 2. All choices
between methods are pure functions of the constants, which are in capitals so that a test can
scramble them.
"""

from . import counts, evaluation, fields, ideals, levels, rounds, sparse, structure, work

__all__ = [
    "counts",
    "evaluation",
    "fields",
    "ideals",
    "levels",
    "rounds",
    "sparse",
    "structure",
    "work",
]
