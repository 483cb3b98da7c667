"""The extended `loop`, as an expansion into `let*`, `block` and `%until`."""

from collections.abc import Sequence

from ..text.printer import brief
from ..values.data import Cons, Form, Symbol, T, form, gensym, quoted, symbol
from ..values.errors import LispError, syntax_error

_STARTS = ("FROM", "UPFROM", "DOWNFROM")
_ENDS = ("TO", "UPTO", "BELOW", "DOWNTO", "ABOVE")
_TYPES = ("FIXNUM", "FLOAT", "T", "INTEGER", "NUMBER", "SINGLE-FLOAT", "DOUBLE-FLOAT")
_ACCUMULATIONS = {
    "COLLECT": "COLLECTING",
    "APPEND": "APPENDING",
    "NCONC": "NCONCING",
    "SUM": "SUMMING",
    "COUNT": "COUNTING",
    "MAXIMIZE": "MAXIMIZING",
    "MINIMIZE": "MINIMIZING",
}


class _Driver:
    """What a `for` clause does in each round: the first time, or on later ones.

    `steps` are assignments that `and` makes parallel, `test` ends the loop, and `settings` are
    assignments that are safe only after the test.
    """

    def __init__(self) -> None:
        self.first_steps: list[tuple[Form, Form]] = []
        self.steps: list[tuple[Form, Form]] = []
        self.test: Form = None
        self.settings: list[tuple[Form, Form]] = []


def _names(pattern: Form) -> list[Form]:
    if type(pattern) is Cons:
        return _names(pattern.car) + _names(pattern.cdr)
    return [] if pattern is None else [pattern]


def _parts(pattern: Form, value: Form) -> list[list[Form]]:
    """Each variable of a pattern with its part of the value. What is lacking counts as NIL."""
    if type(pattern) is Cons:
        return _parts(pattern.car, form("car", value)) + _parts(pattern.cdr, form("cdr", value))
    return [] if pattern is None else [[pattern, value]]


def _assignments(pairs: list[tuple[Form, Form]]) -> list[Form]:
    """Forms that give the patterns their values in parallel."""
    if len(pairs) == 1 and type(pairs[0][0]) is Symbol:
        return [form("setq", *pairs[0])]
    holders = [[gensym(), value] for _, value in pairs]
    parts = [
        part for (pattern, _), (name, _) in zip(pairs, holders) for part in _parts(pattern, name)
    ]
    return [form("let", holders, *[form("setq", *part) for part in parts])] if pairs else []


class _Loop:
    """A parser of the clauses, which collects the parts of the expansion as it goes."""

    def __init__(self, clauses: Sequence[Form]) -> None:
        self.pending = list(reversed(clauses))
        self.bindings: list[list[Form]] = []  # groups, each bound in parallel
        self.prologue: list[Form] = []
        self.first_round: list[Form] = []
        self.later_rounds: list[Form] = []
        self.body: list[Form] = []
        self.epilogue: list[Form] = []
        self.result: Form = None
        self.accumulators: dict[Form, tuple[str, Form, Form]] = {}
        self.it: Form = None
        self.end = gensym("LOOP")
        self.finish = form("return-from", self.end)
        self.name = self.take() if self.accept("NAMED") else None

    def peek(self) -> str | None:
        return self.pending[-1].name if self.pending and type(self.pending[-1]) is Symbol else None

    def accept(self, *words: str) -> str | None:
        return self.pending.pop().name if self.peek() in words else None

    def take(self) -> Form:
        if not self.pending:
            raise syntax_error("LOOP ends in the middle of a clause")
        return self.pending.pop()

    def unexpected(self, wanted: str) -> LispError:
        return syntax_error(f"LOOP expects {wanted} where it has {brief(self.take())}")

    def expect(self, *words: str) -> str:
        word = self.accept(*words)
        if word is None:
            raise self.unexpected(" or ".join(words))
        return word

    def compound_forms(self) -> list[Form]:
        forms = [self.take()]
        while self.pending and type(self.pending[-1]) is Cons:
            forms.append(self.take())
        return forms

    def type_name(self) -> str | None:
        return (
            getattr(self.take(), "name", None) if self.accept("OF-TYPE") else self.accept(*_TYPES)
        )

    def hidden(self, value: Form) -> Symbol:
        name = gensym()
        self.bindings[-1].append([name, value])
        return name

    def clause(self) -> None:
        self.bindings.append([])
        if self.accept("FOR", "AS"):
            drivers = [self.driver()]
            while self.accept("AND"):
                drivers.append(self.driver())
            self.drive(drivers)
        elif self.accept("REPEAT"):
            driver, left = _Driver(), self.hidden(self.take())
            driver.steps, driver.test = [(left, form("1-", left))], form("<=", left, 0)
            self.drive([driver])
        elif self.accept("WITH"):
            self.with_clause()
        elif self.accept("INITIALLY"):
            self.prologue += self.compound_forms()
        elif self.accept("FINALLY"):
            is_return = self.accept("RETURN")
            self.epilogue += [self.leave(self.take())] if is_return else self.compound_forms()
        else:
            self.body.append(self.action())

    def leave(self, value: Form) -> Form:
        return form("return-from", self.name, value)

    def with_clause(self) -> None:
        parts = []
        while True:
            pattern, kind = self.take(), self.type_name()
            value = self.take() if self.accept("=") else 0 if kind not in (None, "T") else None
            if type(pattern) is Symbol:
                self.bindings[-1].append([pattern, value])
            else:
                parts += _parts(pattern, self.hidden(value))
            if not self.accept("AND"):
                return self.bindings.append(parts)

    def drive(self, drivers: list[_Driver]) -> None:
        checks = [form("if", each.test, self.finish) for each in drivers if each.test is not None]
        checks += [
            code for each in drivers for pair in each.settings for code in _assignments([pair])
        ]
        first = _assignments([pair for each in drivers for pair in each.first_steps]) + checks
        later = _assignments([pair for each in drivers for pair in each.steps]) + checks
        if not self.body:
            self.first_round += first
            self.later_rounds += later
            return
        # A driver after other clauses does its work at its place in the round.
        started = self.hidden(None)
        start = form("progn", form("setq", started, T), *first)
        self.body.append(form("if", started, form("progn", *later), start))

    def driver(self) -> _Driver:
        pattern, driver = self.take(), _Driver()
        self.type_name()
        if self.peek() in (*_STARTS, *_ENDS, "BY"):
            return self.counting(pattern or gensym(), driver)
        word = self.expect("IN", "ON", "=", "ACROSS", "BEING", "FROM")
        if word == "=":
            value = self.take()
            driver.first_steps = [(pattern, value)]
            driver.steps = [(pattern, self.take() if self.accept("THEN") else value)]
        elif word == "ACROSS":
            vector, index = self.hidden(self.take()), self.hidden(0)
            driver.steps = [(index, form("1+", index))]
            driver.test = form(">=", index, form("length", vector))
            driver.settings = [(pattern, form("aref", vector, index))]
        else:
            if word == "BEING":
                pattern, rest = self.hash_entries(pattern)
            else:
                rest = self.hidden(self.take())
            stepper = self.hidden(self.take()) if self.accept("BY") else None
            driver.steps = [
                (rest, form("funcall", stepper, rest) if stepper else form("cdr", rest))
            ]
            driver.test = form("atom" if word == "ON" else "endp", rest)
            driver.settings = [(pattern, rest if word == "ON" else form("car", rest))]
        self.bindings[-1] += _names(pattern)
        return driver

    def hash_entries(self, pattern: Form) -> tuple[Form, Symbol]:
        """The pattern of a pair of key and value, and the variable with the list of those pairs."""
        self.expect("THE", "EACH")
        keys = "KEY" in self.expect("HASH-KEY", "HASH-KEYS", "HASH-VALUE", "HASH-VALUES")
        self.expect("OF", "IN")
        rest, other = self.hidden(form("%hash-entries", self.take())), None
        if self.accept("USING"):
            using = self.take()
            if type(using) is not Cons or type(using.cdr) is not Cons:
                raise syntax_error("LOOP expects (hash-key name) or (hash-value name) after USING")
            other = using.cdr.car
        return Cons(pattern, other) if keys else Cons(other, pattern), rest

    def counting(self, name: Form, driver: _Driver) -> _Driver:
        words: dict[str, Form] = {}
        while word := self.accept(*_STARTS, *_ENDS, "BY"):
            value = self.take()
            if word in _STARTS:
                self.bindings[-1].append([name, value])
            elif word == "BY" and not (type(value) is int and value > 0):
                value = self.hidden(form("%loop-step", value))
            elif type(value) is not int:
                value = self.hidden(value)
            words[word] = value
        if not words.keys() & _STARTS:
            self.bindings[-1].append([name, 0])
        down = bool(words.keys() & {"DOWNFROM", "DOWNTO", "ABOVE"})
        driver.steps = [(name, form("-" if down else "+", name, words.get("BY", 1)))]
        for word in words.keys() & _ENDS:
            comparison = ("<" if down else ">") + "=" * (word in ("BELOW", "ABOVE"))
            driver.test = form(comparison, name, words[word])
        return driver

    def value(self) -> Form:
        return self.it if self.it and self.accept("IT") else self.take()

    def action(self) -> Form:
        if self.accept("DO", "DOING"):
            return form("progn", *self.compound_forms())
        if self.accept("RETURN"):
            return self.leave(self.value())
        if word := self.accept("WHILE", "UNTIL"):
            return form("unless" if word == "WHILE" else "when", self.take(), self.finish)
        if word := self.accept("ALWAYS", "NEVER"):
            self.result = T
            return form("unless" if word == "ALWAYS" else "when", self.take(), self.leave(None))
        if self.accept("THEREIS"):
            found = self.hidden(None)
            return form("when", form("setq", found, self.take()), self.leave(found))
        if word := self.accept("WHEN", "IF", "UNLESS"):
            return self.conditional(word == "UNLESS")
        for kind, synonym in _ACCUMULATIONS.items():
            if self.accept(kind, synonym):
                return self.accumulation(kind)
        raise self.unexpected("a word such as FOR, DO or COLLECT")

    def actions(self) -> Form:
        forms = [self.action()]
        while self.accept("AND"):
            forms.append(self.action())
        return form("progn", *forms)

    def conditional(self, negated: bool) -> Form:
        test = self.take()
        if self.pending[-2:-1] == [symbol("it")]:
            self.it = self.hidden(None)
            test = form("setq", self.it, test)
        branches = [self.actions(), self.actions() if self.accept("ELSE") else None]
        self.it = None
        self.accept("END")
        return form("if", test, *(reversed(branches) if negated else branches))

    def accumulation(self, kind: str) -> Form:
        value = self.value()
        into = self.take() if self.accept("INTO") else None
        self.type_name()
        family = (
            "list"
            if kind in ("COLLECT", "APPEND", "NCONC")
            else "extreme"
            if kind[0] == "M"
            else "sum"
        )
        if into not in self.accumulators:
            total, last = into or gensym(), self.hidden(None)
            self.bindings[-1].append([total, 0 if family == "sum" else None])
            self.accumulators[into] = family, total, last
            if into is None:
                self.result = total
        known, total, last = self.accumulators[into]
        if known != family:
            raise syntax_error(f"LOOP cannot {kind} into what it accumulates in another way")
        if kind == "COUNT":
            return form("if", value, form("setq", total, form("1+", total)))
        if kind == "SUM":
            return form("setq", total, form("+", total, value))
        if family == "extreme":
            best = form("if", total, form(kind[:3], total, last), last)
            return form("setq", last, value, total, best)
        if kind == "COLLECT":
            part = form("cons", value, None)
        else:
            part = form("copy-list", value) if kind == "APPEND" else value
        new = self.hidden(None)
        attach = form("if", last, form("rplacd", last, new), form("setq", total, new))
        advance = form("setq", last, new if kind == "COLLECT" else form("last", new))
        return form("when", form("setq", new, part), attach, advance)

    def expansion(self) -> Form:
        rounds = form("%until", None, *self.body, *self.later_rounds)
        running = form("block", self.end, *self.prologue, *self.first_round, rounds)
        finish = [symbol("loop-finish"), None, quoted(self.finish)]
        code = form("progn", form("macrolet", [finish], running), *self.epilogue, self.result)
        for group in filter(None, reversed(self.bindings)):
            code = form("let", group, code)
        return form("block", self.name, code)


def expand_loop(clauses: Sequence[Form]) -> Form:
    loop = _Loop(clauses)
    while loop.pending:
        loop.clause()
    return loop.expansion()
