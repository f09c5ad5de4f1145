"""Prints the public names of mintmark_verify in a folder, with their members and parameters, one fact to a line."""

import importlib
import inspect
import pkgutil
import sys
from collections.abc import Iterator

PACKAGE = "mintmark_verify"


def parameters(name: str, function: object) -> Iterator[str]:
    if not inspect.isfunction(function):
        return
    listed = [p for p in inspect.signature(function).parameters.values() if p.name not in ("self", "cls")]
    for position, p in enumerate(listed, 1):
        if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY):
            yield f"{name}({p.name}=)"
        if p.kind in (p.POSITIONAL_OR_KEYWORD, p.POSITIONAL_ONLY):
            yield f"{name}: argument {position} is {p.name}"
    needed = sum(p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in listed)
    yield f"{name}: arguments needed: {needed}"


def facts(name: str, value: object) -> Iterator[str]:
    yield name
    yield from parameters(name, value)
    if not inspect.isclass(value):
        return
    # What other packages' classes hand down changes with their versions, and is not ours to promise.
    for ancestor in (c for c in value.__mro__ if c.__module__.startswith(PACKAGE)):
        for member in (*vars(ancestor), *inspect.get_annotations(ancestor)):
            if not member.startswith("_") or member in ("__init__", "__call__", "__enter__", "__aenter__"):
                yield f"{name}.{member}"
                yield from parameters(f"{name}.{member}", getattr(value, member, None))


sys.path.insert(0, sys.argv[1])
modules = [m.name for m in pkgutil.iter_modules(importlib.import_module(PACKAGE).__path__, PACKAGE + ".") if "._" not in m.name]
for path in (PACKAGE, *modules):
    module = importlib.import_module(path)
    for exported in module.__all__:
        print(*facts(f"{path}.{exported}", getattr(module, exported)), sep="\n")
