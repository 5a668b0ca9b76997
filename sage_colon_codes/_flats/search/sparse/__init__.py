"""The methods for binary codes with sparse checks: clusters, and cycles of a graph."""
