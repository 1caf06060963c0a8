"""Other names for parts of `dpkit.course`, which teachers' files of problems may import."""
