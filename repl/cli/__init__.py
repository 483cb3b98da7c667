"""The `kenzopy` command, with a file for each subcommand."""

from .program import main as main
