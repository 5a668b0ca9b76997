"""The enumeration of the words that have a given weight on an information set, and its plans."""
