"""hm in a browser: the Python side of the page, and its build."""
