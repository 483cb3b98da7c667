"""The Common Lisp that Kenzo's users write: reader, compiler to closures, printer and built-ins."""
