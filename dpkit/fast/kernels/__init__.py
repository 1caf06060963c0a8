"""Compiled loops: arrays in, arrays out. Importing most of these modules loads Numba."""
