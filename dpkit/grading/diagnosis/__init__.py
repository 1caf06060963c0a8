"""Another name for a part of `dpkit.course`."""
