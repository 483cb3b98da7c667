"""Hash tables. They keep the order in which keys were first stored."""

from typing import Any
from zlib import crc32

from ..names.conversions import Function
from ..names.declarations import builtin, setter
from ..values.data import (
    Char,
    Cons,
    HashTable,
    Symbol,
    Values,
    split,
    string_text,
    symbol,
    wrong_type,
)
from ..values.equality import eql_key, equal_key, equalp_key
from ..values.numerals import NUMBER_TYPES

_KEYS = {"EQL": eql_key, "EQUAL": equal_key, "EQUALP": equalp_key}


@builtin("make-hash-table")
def make_hash_table(*, test: Function = None, **tuning: Any) -> HashTable:
    name = "EQL" if test is None else test.__name__
    if name not in _KEYS:
        raise wrong_type(test, "one of the tests of a hash table: EQ, EQL, EQUAL or EQUALP")
    return HashTable(symbol(name), _KEYS[name])


@builtin("gethash")
def gethash(key: Any, table: HashTable, default: Any = None) -> Values:
    entry = table.entries.get(table.key_of(key))
    return Values(default, False) if entry is None else Values(entry[1], True)


@setter("gethash")
def set_gethash(value: Any, key: Any, table: HashTable, default: Any = None) -> Any:
    table.entries[table.key_of(key)] = key, value
    return value


@builtin("remhash")
def remhash(key: Any, table: HashTable) -> bool:
    return table.entries.pop(table.key_of(key), None) is not None


@builtin("clrhash")
def clrhash(table: HashTable) -> HashTable:
    table.entries.clear()
    return table


@builtin("hash-table-count", "hash-table-size")
def hash_table_count(table: HashTable) -> int:
    return len(table.entries)


@builtin("hash-table-test")
def hash_table_test(table: HashTable) -> Any:
    return table.test


@builtin("maphash")
def maphash(function: Function, table: HashTable) -> None:
    for key, value in list(table.entries.values()):
        function(key, value)


@builtin("%hash-entries")
def hash_entries(table: HashTable) -> list[Cons]:
    return [Cons(key, value) for key, value in table.entries.values()]


@builtin("sxhash")
def sxhash(value: Any) -> int:
    """Python's hashes of texts and objects change from run to run, and this one must not."""
    if type(value) is Cons:
        elements, tail = split(value)
        return hash((*map(sxhash, elements), sxhash(tail))) % 2**62
    if type(value) in NUMBER_TYPES:
        return hash(value) % 2**62
    text = value.name if type(value) is Symbol else value.text if type(value) is Char else None
    text = string_text(value) if text is None else text
    return crc32((type(value).__name__ if text is None else text).encode(errors="replace"))
