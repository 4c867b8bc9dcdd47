"""A hash of everything that goes into a kernel's machine code.

Numba compiles in the kernels that a kernel calls and the constants that it reads, whichever file
they come from. The hash follows the same references, so other edits leave it unchanged.
"""

import hashlib
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.dispatcher import Dispatcher


def fingerprint(*values: object) -> str:
    """Return 16 hexadecimal digits that are the same in every process."""
    digest = hashlib.sha256()
    for part in _parts((numba.__version__, np.__version__, values), set()):
        digest.update(f"{len(part)}:{part}".encode())
    return digest.hexdigest()[:16]


def _parts(value: Any, seen: set[int]) -> Iterator[str]:
    yield type(value).__qualname__
    if isinstance(value, FunctionType):
        yield f"{value.__module__}.{value.__qualname__}"
        if id(value) in seen:  # Named twice, or recursive.
            return
        seen.add(id(value))
    match value:
        case Dispatcher():
            yield from _parts((value.targetoptions, value.locals, value.py_func), seen)
        case FunctionType() if value.__module__.partition(".")[0] not in ("numpy", "numba"):
            closure = [cell.cell_contents for cell in value.__closure__ or ()]
            defaults = value.__defaults__, value.__kwdefaults__
            yield from _parts((value.__code__, defaults, closure, _globals_of(value)), seen)
        case CodeType():
            arguments = value.co_varnames, value.co_argcount, value.co_kwonlyargcount
            body = value.co_code, value.co_exceptiontable, value.co_consts, value.co_names
            yield from _parts((arguments, body), seen)
        case numba.types.BaseNamedTuple():
            yield from _parts((value.instance_class, value.types), seen)
        case numba.types.BaseTuple():
            yield from _parts(value.types, seen)
        case dict():
            yield from _parts(sorted(value.items()), seen)
        case set() | frozenset():
            yield from sorted(map(repr, value))
        case tuple() | list():
            yield f"{len(value)} {getattr(value, '_fields', '')}"
            for item in value:
                yield from _parts(item, seen)
        case np.ndarray():
            yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
        case ModuleType():
            yield value.__name__
        case type():  # A named tuple or an enumeration, if it is ours.
            yield f"{value.__module__}.{value.__qualname__}"
            for members in ("_fields", "_field_defaults", "__members__"):
                yield repr(getattr(value, members, None))
        case _ if callable(value) and hasattr(value, "__name__"):  # A library's function.
            yield f"{getattr(value, '__module__', '')}.{value.__name__}"
        case _:
            yield repr(value)


def _globals_of(function: FunctionType) -> dict[str, Any]:
    """Return the globals that a function names, and what it names in our modules among them."""
    names = set(_names_in(function.__code__))
    found = {name: function.__globals__[name] for name in names & function.__globals__.keys()}
    modules, visited = list(found.values()), set()
    while modules:
        module = modules.pop()
        is_ours = isinstance(module, ModuleType) and module.__name__.startswith("seriwidget")
        if is_ours and module not in visited:
            visited.add(module)
            for name in names & vars(module).keys():
                found[f"{module.__name__}.{name}"] = member = vars(module)[name]
                modules.append(member)
    return found


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
