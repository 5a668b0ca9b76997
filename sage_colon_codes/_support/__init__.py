"""The plumbing: inputs, limits, the meter and the turns, signals, printing and versions."""
