"""One job on many files, and the output that grows as they finish."""
