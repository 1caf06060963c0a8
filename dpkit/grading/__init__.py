"""One answer to one problem: run it, judge it, and explain it."""
