"""
The ``"flats"`` route to light words, in a code or in a coset.

``words`` asks the questions, ``search`` holds what one of them has come to, ``schedule`` chooses
the work, and ``proof`` alone says what the work has proved. The other modules are the methods.
"""
