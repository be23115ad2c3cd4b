"""Imports run one way, among the Python files and among the crate's folders."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
FIRST_CELLS = re.findall(r"^\|(.*?)\|", MANUAL, re.M)


def python_imports():
    """What each file imports. Imports inside functions and for type checking count too."""
    files = {
        path.relative_to(ROOT / "python").with_suffix("").parts: path
        for path in (ROOT / "python").rglob("*.py*")
        if path.suffix in (".py", ".pyi")
    }

    def module(parts):
        return next((name for name in (parts, (*parts, "__init__")) if name in files), None)

    imports = {name: set() for name in files}
    for name, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = name[: -node.level] + tuple(node.module.split(".") if node.module else ())
                imports[name] |= {module((*base, x.name)) or module(base) for x in node.names}
    return imports


def test_no_import_circle_among_the_python_files():
    imports = python_imports()
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 30


def test_each_python_module_uses_only_those_before_it():
    order = [*re.findall(r"`(_\w+|maple)/?`", "".join(FIRST_CELLS)), "__init__", "__main__"]
    for (_, name, *_), imported in python_imports().items():
        assert {other[1] for other in imported} <= set(order[: order.index(name) + 1]), name


def test_no_circle_among_the_files_of_a_folder_of_the_crate():
    """Files that name each other are one job, or should share a third."""
    for folder in (path.parent for path in (ROOT / "src").rglob("mod.rs")):
        uses = {
            path.stem: set(re.findall(r"^use super::([a-z_]+)::", path.read_text("utf-8"), re.M))
            for path in folder.glob("*.rs")
        }
        if folder.name != "python":
            assert set(TopologicalSorter(uses).static_order()) >= uses.keys(), folder


def test_each_folder_of_the_crate_uses_only_those_above_it():
    folders = list(dict.fromkeys(re.findall(r"`src/(\w+)", "".join(FIRST_CELLS))))
    for path in (ROOT / "src").rglob("*.rs"):
        folder = path.relative_to(ROOT / "src").parts[0].removesuffix(".rs")
        code = re.sub(r"//.*", "", path.read_text(encoding="utf-8").split("#[cfg(test)]\nmod")[0])
        groups = re.findall(r"crate::(\w+|\{[^}]*\})", code)
        used = {name for group in groups for name in re.findall(r"\b[a-z]+\b", group)}
        if folder != "lib":
            assert used <= set(folders[: folders.index(folder) + 1]), path


def test_the_core_does_not_mention_python():
    files = (path for path in (ROOT / "src").rglob("*.rs") if path.name != "lib.rs")
    assert [path for path in files if 'feature = "python"' in path.read_text("utf-8")] == []


def test_the_bindings_do_not_reach_into_the_geometry():
    """They see the public types, numbers and rows, relations as given, and the limits."""
    allowed = {"error", "limits", "run", "number", "linalg", "relations", "set", "model"}
    for path in (ROOT / "src" / "python").glob("*.rs"):
        code = path.read_text(encoding="utf-8")
        assert set(re.findall(r"crate::([a-z_]+)::", code)) <= allowed, path
        assert not re.search(r"\.(polyhedron|provenance|lister)\b", code), path
