"""Prints each pair of dotted names, read as JSON from standard input, that is not one object in this interpreter."""

import importlib
import inspect
import json
import sys
import warnings


def meanings(name):
    parent, _, leaf = name.rpartition(".")
    found = []
    for owner in meanings(parent) if parent else []:
        lookup = inspect.getattr_static if inspect.isclass(owner) else getattr
        try:
            found.append(lookup(owner, leaf))
        except AttributeError:
            continue
    try:
        return [*found, importlib.import_module(name)]
    except ImportError:
        return found


warnings.simplefilter("ignore")
sys.path.insert(0, "")
for alias, target in json.load(sys.stdin):
    if not any(one is other for one in meanings(alias) for other in meanings(target)):
        print(alias, "is not", target)
