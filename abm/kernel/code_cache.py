"""numba's cache of compiled code, made safe: whatever goes wrong with it is only a miss."""

import hashlib
import pickle
import sys
from contextlib import suppress
from typing import Any

import numba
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
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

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
                        "next "
                        "command will compile it again.",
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
