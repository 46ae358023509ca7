"""Where compiled kernels are kept, and when they are stale.

numba checks only the file that defines a kernel, so an edit to a callee elsewhere would go
unnoticed. Here a kernel's folder is named after the text of its module and of every module that
this imports, directly or not. The folders lie in the user's cache, so the install may be read-only.
"""

import functools
import hashlib
import inspect
import logging
import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import numba
import platformdirs
from numba.core import caching
from numba.core.runtime import rtsys

_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_log = logging.getLogger("stanchion")


@functools.cache
def cache_folder() -> Path | None:
    """``$STANCHION_CACHE`` or the user's cache folder; None if it cannot be written."""
    folder = Path(os.environ.get("STANCHION_CACHE") or platformdirs.user_cache_dir("stanchion"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        _log.warning(
            "Cannot write to %s, so every run compiles afresh. "
            "Set STANCHION_CACHE to a writable folder.",
            folder,
        )
        return None
    return folder


@functools.cache
def _source_and_imports(module: Path) -> tuple[bytes, tuple[Path, ...]]:
    source = module.read_bytes()
    candidates = []
    for dots, name, members in _RELATIVE_IMPORT.findall(source.decode()):
        target = module.parents[len(dots) - 1].joinpath(*name.split("."))
        candidates.append(target.parent / f"{target.name}.py")
        if target.is_dir():
            candidates += [target / f"{member}.py" for member in re.findall(r"\w+", members)]
    return source, tuple(path for path in candidates if path.is_file())


@functools.cache
def fingerprint(module: Path) -> str:
    """A digest of a module and of all that it imports at its top level from its own package."""
    digest = hashlib.sha256(numba.__version__.encode())
    modules = [module]
    for current in modules:
        source, imports = _source_and_imports(current)
        digest.update(source)
        modules += [path for path in dict.fromkeys(imports) if path not in modules]
    return digest.hexdigest()[:16]


class _Locator(caching._CacheLocator):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._py_file = inspect.getfile(function)
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], _file: str) -> "_Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return f"{cache_folder()}/{Path(self._py_file).stem}-{self.get_source_stamp()}"

    def get_source_stamp(self) -> str:
        return fingerprint(Path(self._py_file))

    def get_disambiguator(self) -> str:
        return str(self._line)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes: ClassVar = [_Locator]


@functools.cache
def _announce_compiling() -> None:
    _log.warning(
        "Compiling for this machine. It takes up to a minute, once for each kind of analysis."
    )


class _Cache(caching.FunctionCache):
    _impl_class = _Storage

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba's own method first imports all that it can compile, and scipy, which takes a
        # quarter of a cached run. Finished code needs only numba's runtime.
        rtsys.initialize(context)
        compiled = None
        with self._guard_against_spurious_io_errors():
            compiled = self._load_overload(signature, context)
        if compiled is None:
            _announce_compiling()
        return compiled


class _OnDemand:
    """A ``_Cache`` that is opened on first use. That of a helper is needed only to compile."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._open = functools.cache(lambda: _Cache(function))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._open(), name)


def cache_for(function: Callable[..., Any]) -> Any:
    """The disk cache of one kernel, in the form that numba's dispatchers use."""
    return _OnDemand(function) if cache_folder() else caching.NullCache()
