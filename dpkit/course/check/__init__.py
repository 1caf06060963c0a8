"""One answer: copy it, run it in a process of its own, and count its steps."""
