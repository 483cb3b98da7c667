"""Symbols, their values and properties, and the one package."""

from typing import Any

from ..compiler.bindings import variable_name
from ..compiler.forms import evaluate
from ..names.conversions import Name
from ..names.declarations import OPERATORS, builtin, constant, macro, setter, variable
from ..text.printer import princ_text
from ..text.reader import PACKAGE_HOOKS
from ..values.data import (
    KEYWORDS,
    MISSING,
    QUOTE,
    SYMBOLS,
    Cons,
    Symbol,
    T,
    Values,
    gensym,
    intern,
    intern_keyword,
    items,
    symbol,
)
from .lists import getf, with_property, without_property

constant("t", T)
_PACKAGE = variable("*package*", symbol(":cat"))


@builtin("symbol-name")
def symbol_name(name: Symbol | None) -> str:
    return "NIL" if name is None else name.name


@builtin("intern")
def intern_(name: str, package: Name = "CAT") -> Values:
    status = find_symbol(name, package).all[1]
    if package.upper() == "KEYWORD":
        return Values(intern_keyword(name), status)
    return Values(None if name == "NIL" else intern(name), status)


@builtin("find-symbol")
def find_symbol(name: str, package: Name = "CAT") -> Values:
    is_keyword = package.upper() == "KEYWORD"
    found = (KEYWORDS if is_keyword else SYMBOLS).get(name)
    if found is None and not is_keyword and name in OPERATORS:
        found = intern(name)
    return Values(found, found and symbol(":external" if is_keyword else ":internal"))


@builtin("make-symbol")
def make_symbol(name: str) -> Symbol:
    return Symbol(name)


@builtin("gensym")
def gensym_(prefix: str | int = "G") -> Symbol:
    return gensym(prefix) if isinstance(prefix, str) else Symbol(f"G{prefix}")


@builtin("gentemp")
def gentemp(prefix: str = "T", package: Any = None) -> Symbol:
    while (name := gensym(prefix).name) in SYMBOLS:
        pass
    return intern(name)


@builtin("symbol-value")
def symbol_value(name: Symbol | None) -> Any:
    return evaluate(name)


@builtin("set")
def set_(name: Any, value: Any) -> Any:
    variable_name(name).value = value
    return value


@setter("symbol-value")
def set_symbol_value(value: Any, name: Any) -> Any:
    return set_(name, value)


@builtin("boundp")
def boundp(name: Symbol | None) -> bool:
    return name is None or name.value is not MISSING or name.expansion is not MISSING


@builtin("makunbound")
def makunbound(name: Any) -> Any:
    set_(name, MISSING)
    return name


@builtin("constantp")
def constantp(expression: Any) -> bool:
    if type(expression) is Cons:
        return expression.car is QUOTE
    return type(expression) is not Symbol or expression.constant


@builtin("symbol-plist")
def symbol_plist(name: Symbol) -> Any:
    return name.properties


@builtin("get")
def get(name: Symbol | None, indicator: Any, default: Any = None) -> Any:
    return getf(name and name.properties, indicator, default)


@setter("get")
def set_property(value: Any, name: Symbol, indicator: Any, default: Any = None) -> Any:
    name.properties = with_property(value, name.properties, indicator)
    return value


@builtin("remprop")
def remprop(name: Symbol, indicator: Any) -> bool:
    before, name.properties = name.properties, without_property(name.properties, indicator)
    return before is not name.properties


# A package is the keyword of its name. Only the package of keywords differs from the others.


@builtin("find-package", "make-package")
def find_package(name: Name, *options: Any) -> Symbol:
    return intern_keyword(name.upper())


@builtin("package-name")
def package_name(package: Name) -> str:
    return package


@builtin("symbol-package")
def symbol_package(name: Symbol | None) -> Any:
    if name is not None and (name.is_keyword or not name.is_interned):
        return symbol(":keyword") if name.is_keyword else None
    return _PACKAGE.value


@macro("defpackage")
def defpackage(name: Name, *options: Any) -> Symbol:
    return find_package(name)


@builtin("use-package")
def use_package(*arguments: Any) -> bool:
    packages = arguments[0] if arguments else None
    for package in items(packages) if type(packages) is Cons else [packages]:
        for hook in PACKAGE_HOOKS:
            hook(princ_text(package).lstrip("#:"))
    return True


@builtin("export", "import", "shadow", "shadowing-import")
def arrange_packages(*arguments: Any) -> bool:
    return True
