"""`make lint` checks the layers. This checks each file, and imports made by name."""

import graphlib
import re
import subprocess
import sys
from pathlib import Path

import grimp

import abm


def test_no_file_imports_itself_by_any_path():
    graph = grimp.build_graph("abm", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(imports) > 300
    graphlib.TopologicalSorter(imports).prepare()  # it raises, and names any circle


def test_only_the_packages_front_imports_by_name_and_only_the_kernel_knows_llvm():
    root = Path(abm.__file__).parent

    def files_with(pattern):
        found = (path for path in root.rglob("*.py") if re.search(pattern, path.read_text("utf-8")))
        return {path.relative_to(root).parts[0] for path in found}

    assert files_with(r"import_module|__import__") == {"__init__.py"}
    assert files_with(r"llvmlite|numba\.(core|extending)") == {"kernel"}


def test_a_run_at_the_terminal_starts_without_the_slow_libraries():
    program = (
        "import atexit, sys; from abm.cli.main import main; "
        "atexit.register(lambda: print(*sys.modules)); main()"
    )
    command = [sys.executable, "-c", program, "run", "araguari"]
    abm.run("araguari", 1)  # compiling needs SciPy
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "numba" in loaded
    assert not {"pandas", "scipy.special", "matplotlib", "mesa"} & set(loaded)
