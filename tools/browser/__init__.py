"""The browser edition of the course, which `build_site.py` adds to the site."""
