"""kenzopy's Lisp front end: the language, Kenzo's commands, the prompt and the command line."""
