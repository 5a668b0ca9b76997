"""The algebraic structure of a code: Reed-Solomon checks, cyclic zeros and shifts."""
