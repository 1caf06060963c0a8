"""Could chance have given this score? Shuffles, the Gumbel curve, and database search."""
