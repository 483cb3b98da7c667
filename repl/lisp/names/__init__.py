"""How a Python function becomes a Lisp name, with checked arguments."""
