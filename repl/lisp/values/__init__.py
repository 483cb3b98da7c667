"""Lisp's values and errors, and the limits on them."""
