"""The problems, a file for each lesson. Every module here is read; see docs/teaching.md."""
