"""Help on any name: a command, a topic, or something that the script has defined."""

from ..lisp.builtins.definitions import Documentation
from ..lisp.builtins.hierarchy import defined_types
from ..lisp.names.declarations import OPERATORS, VARIABLES, operator_names
from ..lisp.names.signatures import suggestion
from ..lisp.names.unsupported import reason_for_absence
from ..lisp.values.data import SYMBOLS
from . import manual
from .declare import MISSING, LispError, Symbol, session
from .descriptions import description


def help_on(name: str, *, topics: bool = True, prefers_topic: bool = False) -> str:
    topic = manual.of_topic(name) if topics else []
    known, usages = SYMBOLS.get(name) or Symbol(name), session().state(Documentation)
    found = [table[name] for table in (OPERATORS, VARIABLES) if name in table]
    texts = []
    if known.value is not MISSING and known.value is not known and name not in VARIABLES:
        texts.append(f"{name.lower()} is a variable. Its value is {description(known.value)}")
    if known in usages:
        texts.append(f"{usages.usage(known)}\n\n  {usages[known][1] or 'Defined in this session.'}")
    elif found:
        texts += map(manual.help_text, found)
    elif known.function or known in defined_types():
        texts.append(description(known))
    is_word = any(each.topic and name.lower() in each.topic for each in topic)
    if topic and ((prefers_topic and is_word) or not texts):
        return manual.listing(topic)
    if texts:
        return "\n\n".join(texts)
    if reason := reason_for_absence(name):
        return f"{name} is not supported: {reason}."
    hint = suggestion(name, operator_names() | VARIABLES.keys()) or "; (help) lists the topics"
    raise LispError(f"there is no help on {name}{hint}")
