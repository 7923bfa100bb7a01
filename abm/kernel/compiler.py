"""How rules are compiled, and how the compiled code is cached."""

import functools
import hashlib
import inspect
import os
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from llvmlite import binding, ir
from numba.core import cgutils, codegen, compiler, event
from numba.extending import register_jitable

from abm.errors import Stopped
from abm.kernel.code_cache import keep_compiled
from abm.translation import say

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent.parent
# Rules allocate nothing, so reference counts, which block vector instructions, can go.
# fastmath stays off: it would let the two engines round differently.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
# Rules have no closures, `with`, arrays of their own or code that is dead for some types.
_IDLE_PASSES = {
    "WithLifting", "InlineClosureLikes", "RewriteSemanticConstants", "DeadBranchPrune",
    "RewriteDynamicRaises", "MakeFunctionToJitFunction", "InlineInlinables", "FindLiterallyCalls",
    "LiteralUnroll", "ReconstructSSA", "LiteralPropagationSubPipelinePass", "PreLowerStripPhis",
    "InlineOverloads", "NopythonRewrites", "NoPythonSupportedFeatureValidation", "GenericRewrites",
}  # fmt: skip
_COMPILED = ("kernel/*.py", "rules/**/*.py", "model/schedule.py", "model/decisions.py")
_lock = threading.Lock()


class _Unfinished(codegen.JITCodeLibrary):
    """A function that only compiled code calls. It is optimised once, with its caller, and not
    again at every depth of the calls; and it needs no machine code of its own."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    _final_module: Any

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # it is kept for the callers
        # All that numba still needs of this library is a place for each function's environment.
        places = self._codegen._create_empty_module(self.name)
        for variable in self._final_module.global_variables:
            if "NumbaEnv" in variable.name:
                place = ir.GlobalVariable(places, cgutils.voidptr_t, variable.name)
                place.linkage, place.initializer = "common", cgutils.voidptr_t(None)
        self._final_module = binding.parse_assembly(str(places))
        super()._finalize_final_module()


class _Apart(_Unfinished):
    """A phase stays a function, since its arguments' promise would be lost if it were inlined."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.blocks:
                function.attributes.add("noinline")
        super().add_ir_module(module)


class _Rule(compiler.Compiler):
    library = _Unfinished

    def define_pipelines(self) -> Any:
        state = self.state
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [each for each in pipeline.passes if each[0].__name__ not in _IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]


class _Phase(_Rule):
    """Promises LLVM that no two arguments share memory, so that it vectorises long loops."""

    library = _Apart

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


def rule(function: Function) -> Function:
    """A small rule, inlined wherever compiled code calls it."""
    register = register_jitable(pipeline_class=_Rule, forceinline=True, **_INNER)
    return cast(Function, register(function))


def phase(function: Function) -> Function:
    """A loop over agents or grounds. Its arguments must not overlap in memory."""
    register = register_jitable(pipeline_class=_Phase, forceinline=False, **_INNER)
    return cast(Function, register(function))


def in_order(stages: Sequence[Callable[..., None]]) -> Callable[[Any, int, int, int], None]:
    """A rule `(world, first, last, row)` that calls those stages, by their places in the list.

    A stage names what it takes: `world`, `row`, or members of the world. numba cannot loop over
    functions, so the calls are written out.
    """
    lines, names = ["def play(world, first, last, row):"], dict[str, Any](__name__=__name__)
    for place, stage in enumerate(stages):
        taken = inspect.signature(stage).parameters
        arguments = ", ".join(n if n in ("world", "row") else f"world.{n}" for n in taken)
        lines.append(f"    if first <= {place} <= last: stage_{place}({arguments})")
        names[f"stage_{place}"] = stage
    exec("\n".join(lines), names)
    return rule(names["play"])


def compiled(function: Function) -> Function:
    """The compiled form of a rule or phase, to be called from Python. It releases the GIL."""
    with _lock:
        return cast(Function, _dispatcher(function))


@functools.cache
def _dispatcher(function: Callable[..., Any]) -> Any:
    if numba.config.DISABLE_JIT:
        raise Stopped("The model runs only when compiled. Unset NUMBA_DISABLE_JIT and run again.")
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    folder = _cache_folder()
    if folder is not None:
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            keep_compiled(dispatcher, _fingerprint())
        finally:
            numba.config.CACHE_DIR = before
    return dispatcher


@functools.cache
def _fingerprint() -> str:
    """A hash of all the source that is compiled."""
    digest = hashlib.sha256()
    for path in sorted(path for pattern in _COMPILED for path in _PACKAGE.glob(pattern)):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


@functools.cache
def _cache_folder() -> Path | None:
    """A folder named after that source: numba alone misses a change in another file."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (chosen or platformdirs.user_cache_dir("piracema"), _PACKAGE / "__pycache__"):
        folder = Path(root, _fingerprint())
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK):
            return folder
    return None


class _Announcer(event.Listener):
    """Explains the one long wait. numba raises this event only when its cache has missed."""

    said = False

    def on_start(self, started: Any) -> None:
        # It hears of every compilation in the process, and not all are of a function.
        function = getattr(started.data["dispatcher"], "py_func", None)
        if not self.said and str(getattr(function, "__module__", "")).startswith("abm."):
            self.said = True
            if _cache_folder():
                told = say("Compiling the model, for up to a minute (later runs start at once).")
            else:
                told = say("Compiling the model, for up to a minute (no cache folder is writable).")
            print(told, file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
