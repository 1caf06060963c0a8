"""Another way to import `dpkit.course.Family`."""

from dpkit.course import Family

__all__ = ["Family"]
