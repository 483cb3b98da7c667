"""The inner names of the front end that the tests of released versions need."""

from kenzopy_repl.lisp.names.declarations import OPERATORS, TYPES, VARIABLES
from kenzopy_repl.lisp.session import session
from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.transcripts.reading import read_transcript
from kenzopy_repl.transcripts.replay import Replay


def lisp_names():
    """Each declared name; for an operator, its least and most arguments and its keywords."""
    names = {f"variable {name}": None for name in VARIABLES}
    names |= {f"type {name}": None for name in TYPES}
    for name, declaration in OPERATORS.items():
        signature = declaration.signature
        most = None if signature.rest else len(signature.positional)
        names[name] = signature.least, most, set(map(repr, signature.keywords))
    return names


def disagreements(transcript):
    """The forms of a `> form` transcript that a new session answers otherwise."""
    replay = Replay()
    session().writes_files = True
    return [
        result
        for exchange in read_transcript(transcript)
        for result in run_deep(lambda each=exchange: replay.judge(each))
        if result.verdict not in ("same", "equivalent")
    ]
