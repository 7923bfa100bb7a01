"""`make lint` checks the layers. This checks each file, and imports made by name."""

import graphlib
import re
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
