"""The running of long computations: steps, budgets, turns, progress, signals and refusals."""
