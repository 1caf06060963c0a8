"""Choosing an engine, and posing a problem to the compiled kernels."""
