"""Scores for pairs of letters, as {(a, b): score}: published, read from a file, or computed."""
