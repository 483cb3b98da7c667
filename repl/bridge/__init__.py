"""What all commands share: Lisp's values as the library's, K-numbers and printed forms."""
