"""
The ``"flats"`` route to light words, in a code or in a coset.

``words`` asks the questions, and ``search`` holds the state of one search. ``schedule`` chooses the
work, and ``proof`` alone says what the work has proved. The other modules and the folders are the
methods.
"""
