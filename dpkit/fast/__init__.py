"""The same answers sooner. A reader who wants the book can pass this folder by."""
