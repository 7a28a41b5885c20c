"""Imports go one way in the window, and features meet it only through the shell."""

import ast

import pytest

from tests.support.imports import circles, import_graph
from tests.support.paths import ROOT
from xflowgui.app import FEATURES

PACKAGE = ROOT / "xflowgui"
GRAPH = import_graph(PACKAGE)
FEATURE_ORDER = [feature.__package__.removeprefix("xflowgui.") for feature in FEATURES]
LAYERS = [
    *("examples", "platform_check", "kit", "geometry", "document", "canvas", "shell"),
    *FEATURE_ORDER,
    *("app", "cli", "__main__"),
]


def layer(module):
    parts = module.split(".")[1:]
    return ".".join(parts[:2]) if parts[0] == "features" else parts[0]


def nodes_in(folder):
    for path in (PACKAGE / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            yield path.relative_to(PACKAGE).as_posix(), node


def test_no_layer_or_feature_imports_a_later_one():
    inner = ((user, used) for user, used in GRAPH.edges if used != "xflowgui")
    assert [(a, b) for a, b in inner if LAYERS.index(layer(b)) > LAYERS.index(layer(a))] == []


def test_every_feature_folder_is_installed():
    folders = {path.parent.name for path in PACKAGE.glob("features/*/*.py")}
    assert {f"features.{name}" for name in folders} == set(FEATURE_ORDER)


def test_only_the_shell_sees_the_window():
    assert {layer(user) for user in GRAPH.predecessors("xflowgui.shell.window")} == {"shell"}


def test_no_feature_searches_the_widget_tree():
    climbing = {"findChild", "findChildren", "parentWidget", "setParent", "_window"}
    used = {
        (path, node.attr)
        for path, node in nodes_in("features")
        if isinstance(node, ast.Attribute) and node.attr in climbing
    }
    assert used == set()


def test_the_kit_knows_no_problem():
    used = {
        node.module
        for _, node in nodes_in("kit")
        if isinstance(node, ast.ImportFrom) and node.module.startswith("solver")
    }
    assert used <= {"solver.errors", "solver.model.numbers", "solver.pacing", "solver.text"}


def test_shared_code_asks_the_kind_and_not_the_class_of_a_problem():
    testing = {
        path
        for path, node in nodes_in("")
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) == "isinstance"
        and {"Network", "Roster"} & set(ast.unparse(node.args[1]).split(" | "))
    }
    # These work on bare problems, with no document.
    bare = ("cli/", "geometry/", "features/files/import", "features/export/")
    assert {path for path in testing if not path.startswith(("document/kinds/", *bare))} == set()


@pytest.mark.parametrize("package", ["solver", "xflowgui"])
def test_no_modules_import_each_other_in_a_circle(package):
    assert circles(import_graph(ROOT / package)) == []


def test_a_circle_is_found_through_late_typing_and_relative_imports(tmp_path):
    sources = {
        "__init__": "",
        "a": "import p.b",
        "b": "def f():\n    from p import c",
        "c": "if TYPE_CHECKING:\n    from .a import A",
        "d": "from p.a import A",
    }
    (tmp_path / "p").mkdir()
    for name, source in sources.items():
        (tmp_path / "p" / f"{name}.py").write_text(source)
    assert circles(import_graph(tmp_path / "p")) == [["p.a", "p.b", "p.c"]]
