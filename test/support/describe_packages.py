"""Imports the generated packages p0, p1, …, and prints what each of their names is."""

import importlib
import inspect
import json
import sys


def describe_package(root):
    modules = [importlib.import_module(root + path) for path in ("", ".a", ".b", ".s", ".s.c")]
    numbers = {}

    def describe(value):
        name = value.__name__ if inspect.ismodule(value) else f"{value.__module__}.{value.__qualname__}"
        return f"{name}#{numbers.setdefault(value, len(numbers))}"

    found = {}
    for module in modules:
        for leaf in ("A", "B", "C", "_D", "a"):
            if leaf not in vars(module):
                continue
            value = vars(module)[leaf]
            found[f"{module.__name__}.{leaf}"] = describe(value)
            for member in ("x", "y") if inspect.isclass(value) else ():
                for definer in [base for base in value.__mro__ if member in vars(base)][:1]:
                    found[f"{module.__name__}.{leaf}.{member}"] = describe(definer)
    return found


def import_keeping(root):
    """Imports `a` as objinv's own sweep does: without taking the name from something that the package binds."""
    package = importlib.import_module(root)
    held = {name: value for name, value in vars(package).items() if name == "a"}
    if f"{root}.a" not in sys.modules:
        importlib.import_module(f"{root}.a")
        vars(package).update(held)


sys.path.insert(0, "")
packages = {}
for number in range(int(sys.argv[1])):
    try:
        import_keeping(f"p{number}")
        packages[f"p{number}"] = describe_package(f"p{number}")
    except (ImportError, AttributeError, TypeError):
        continue
print(json.dumps(packages))
