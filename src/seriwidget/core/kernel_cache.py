"""Numba's cache on disk, keyed on all that a kernel is compiled from.

Numba's own key is the kernel's file alone, and pip leaves the cache in place. After an upgrade,
a kernel would go on running the old code of what it calls in other files.
"""

import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

from seriwidget.core.fingerprint import fingerprint

_PYTHON = f"py{sys.version_info.major}{sys.version_info.minor}{getattr(sys, 'abiflags', '')}"
#: Our names, and Numba's own, which have a line number for the version and no signature.
_ENTRY = re.compile(rf"(\w+)\.([\w.]+)-(\w+)\.{_PYTHON}\.(?:\w+\.)*nb[ic]")


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Keeps each signature in files of its own, in the folder that Numba chooses.

    The key is in the files' names, so a stale one is never opened, and processes that compile
    different signatures at once do not share an index. Raises `RuntimeError` without a folder.
    """

    def __init__(self, dispatcher: Any) -> None:
        super().__init__(dispatcher.py_func)
        self._dispatcher = dispatcher
        self._source = Path(dispatcher.py_func.__code__.co_filename)
        self._function = re.sub("[<>]", "", dispatcher.py_func.__qualname__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled code, or None. Numba calls this before each `save_overload`."""
        # Not sooner: while its module loads, a kernel may name what is not yet defined.
        self._version = fingerprint(self._dispatcher)
        self._select(signature, context.codegen())
        return super().load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Store the compiled code in place of older versions, if the disk allows."""
        self._select(signature, compiled.codegen)
        with suppress(OSError):
            self._remove_stale_entries()
        with suppress(OSError):
            super().save_overload(signature, compiled)

    def _select(self, signature: Any, codegen: Any) -> None:
        variant = fingerprint(getattr(signature, "args", signature), codegen.magic_tuple())[:8]
        name = f"{self._source.stem}.{self._function}-{self._version}.{_PYTHON}.{variant}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, self._version)

    def _remove_stale_entries(self) -> None:
        """Delete this kernel's other versions, and the entries of its neighbours that are gone."""
        defined = {
            (path.stem, name)
            for path in self._source.parent.glob("*.py")
            for name in re.findall(r"def (\w+)", path.read_text("utf-8", "replace"))
        }
        for path in Path(self.cache_path).iterdir():
            if entry := _ENTRY.fullmatch(path.name):
                module, function, version = entry.groups()
                is_this = (module, function) == (self._source.stem, self._function)
                is_gone = (module, function.rpartition(".")[2]) not in defined
                if is_gone or (is_this and version != self._version):
                    path.unlink(missing_ok=True)
