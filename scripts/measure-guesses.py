"""Reads pairs of an old and a new dotted name as JSON, and writes a verdict on each.

same       both names reach one object
wrapper    the old name reaches a deprecated stand-in for the new one
different  they reach two objects
unchecked  one of the two cannot be imported
"""

import contextlib
import inspect
import json
import pkgutil
import re
import sys
import warnings

MISSING = object()


def reach(name: str) -> object:
    try:
        return pkgutil.resolve_name(name)
    except Exception:
        return MISSING


def identity(name: str) -> object:
    """What a name reaches. A class makes a new bound method, or runs a descriptor, at each look-up."""
    parent, _, leaf = name.rpartition(".")
    owner = reach(parent)
    return inspect.getattr_static(owner, leaf, MISSING) if inspect.isclass(owner) else reach(name)


def stands_in(old: object, new: object, new_name: str) -> bool:
    """Whether `old` says that it is deprecated, and wraps, extends or names `new`."""
    text = inspect.getdoc(old) or ""
    if not re.search("deprecated", text, re.IGNORECASE):
        return False
    extends = inspect.isclass(old) and new in old.__mro__
    return extends or inspect.unwrap(old) is inspect.unwrap(new) or new_name in text


def judge(old_name: str, new_name: str) -> str:
    old, new = identity(old_name), identity(new_name)
    if old is MISSING or new is MISSING:
        return "unchecked"
    if old is new:
        return "same"
    return "wrapper" if stands_in(old, new, new_name) else "different"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with contextlib.redirect_stdout(sys.stderr):
        verdicts = [judge(old, new) for old, new in json.load(sys.stdin)]
    json.dump(verdicts, sys.stdout)
