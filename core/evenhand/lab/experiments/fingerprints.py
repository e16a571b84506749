"""Text that changes when a plugin is edited, and not when a notebook is restarted."""

import numbers
from collections.abc import Iterator, Mapping
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType

import attrs
import numpy as np


def fingerprint(plugin: object) -> str:
    """It follows the declaration, the code, and the values and helpers that the code names.

    It does not follow a name into another module, or see a file that the plugin reads.
    """
    return repr(list(_parts(plugin, {})))


def _parts(thing: object, seen: dict[int, object]) -> Iterator[object]:
    if thing is None or isinstance(thing, str | bytes | numbers.Number | range):
        yield thing
    elif isinstance(thing, np.ndarray):
        yield thing.tolist()
    elif isinstance(thing, set | frozenset):
        yield sorted(repr(list(_parts(each, dict(seen)))) for each in thing)
    elif id(thing) not in seen:
        # Holding each keeps its id from passing to another.
        seen[id(thing)] = thing
        for member in _members(thing):
            yield from _parts(member, seen)


def _members(thing: object) -> list[object]:
    if isinstance(thing, Mapping):
        return [*thing.keys(), *thing.values()]
    if isinstance(thing, list | tuple):
        return list(thing)
    if isinstance(thing, CodeType):
        return [thing.co_code, thing.co_names, thing.co_consts]
    if isinstance(thing, MethodType):
        return [thing.__func__, thing.__self__]
    if isinstance(thing, FunctionType):
        if (thing.__module__ or "").partition(".")[0] == "evenhand":
            return [thing.__qualname__]
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        named = (thing.__globals__.get(name) for name in _names(thing.__code__))
        near = [
            each
            for each in named
            if getattr(each, "__module__", thing.__module__) == thing.__module__
            or isinstance(each, numbers.Number)
        ]
        return [thing.__code__, thing.__defaults__, thing.__kwdefaults__, *cells, *near]
    if attrs.has(sort := type(thing)):
        return [getattr(thing, field.name) for field in attrs.fields(sort)]
    if isinstance(thing, partial):
        return [thing.func, thing.args, thing.keywords]
    if isinstance(thing, ModuleType):
        return []
    methods = vars(thing if isinstance(thing, type) else type(thing)).values()
    state = {} if isinstance(thing, type) else getattr(thing, "__dict__", {})
    return [state, *(each for each in methods if isinstance(each, FunctionType))]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
