"""numba's cache of compiled code, made safe: whatever goes wrong with it is only a miss."""

import hashlib
import pickle
import sys
from contextlib import suppress
from typing import Any

import numba
from llvmlite import binding, ir
from numba.core import caching, serialize
from numba.extending import is_jitted

from abm.translation import say


def keep_compiled(dispatcher: Any, source: str = "") -> Any:
    """In place of `cache=True`. `source` is a hash of any other files that the function calls."""
    if is_jitted(dispatcher):
        with suppress(RuntimeError, OSError):  # no folder is writable
            dispatcher._cache = _Cache(dispatcher.py_func, source)
    return dispatcher


class _Cache(caching.FunctionCache):
    warned = False

    def __init__(self, function: Any, source: str) -> None:
        super().__init__(function)
        # Rules call nothing of numba's, whose library takes a third of a second to make ready.
        self._bare = bool(source)
        stamp = self._impl.locator.get_source_stamp(), source
        files = _LeanFiles if self._bare else _CheckedFiles
        self._cache_file = files(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            if self._bare:
                return self._load_overload(signature, context)
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()  # numba reads the index before it saves, so start a new one
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        try:
            super().save_overload(signature, code)
        except Exception as error:
            if not _Cache.warned:
                _Cache.warned = True
                reason = getattr(error, "strerror", None) or type(error).__name__
                print(
                    say(
                        "The compiled code could not be saved in {cache_path} ({reason}), so the "
                        "next command will compile it again.",
                        cache_path=self.cache_path,
                        reason=reason,
                    ),
                    file=sys.stderr,
                )


class _CheckedFiles(caching.IndexDataCacheFile):
    """Damaged machine code would crash the process, or give wrong numbers. So would the code of
    another signature or source, which the index names if it was saved and its data were not."""

    def _checksum(self, content: bytes) -> bytes:
        origin = repr((numba.__version__, self._source_stamp))
        return hashlib.sha256(origin.encode() + content).digest()

    def save(self, key: Any, code: Any) -> None:
        content = serialize.dumps((key, code))
        super().save(key, (self._checksum(content), content))

    def load(self, key: Any) -> Any:
        checksum, content = super().load(key) or (None, b"")
        if checksum != self._checksum(content):
            return None
        saved_key, code = pickle.loads(content)
        return code if saved_key == key else None


class _LeanFiles(_CheckedFiles):
    """For code that only Python calls. Beside the machine code, numba keeps the source of it for
    compiled callers to inline. That is slow to load, and only the names in it are needed."""

    def save(self, key: Any, code: Any) -> None:
        (name, kind, (machine_code, bitcode)), *rest = code
        whole, names = binding.parse_bitcode(bitcode), ir.Module()
        for symbol in (*whole.functions, *whole.global_variables):
            if not symbol.is_declaration:
                ir.GlobalVariable(names, ir.IntType(8), symbol.name).initializer = ir.IntType(8)(0)
        lean = binding.parse_assembly(str(names)).as_bitcode()
        super().save(key, ((name, kind, (machine_code, lean)), *rest))
