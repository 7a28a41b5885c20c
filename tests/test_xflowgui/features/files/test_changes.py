"""Save asks before it writes over what someone else has saved."""

import os
import shutil
from dataclasses import replace

import pytest

from solver import load, save
from tests.support.dialogs import press, press_in_next_dialog, save_to, shown_box
from tests.support.paths import CASES
from xflowgui.document.commands import Decide
from xflowgui.features.files import changes
from xflowgui.features.files.recovery import Recovery, recovery_folder


@pytest.fixture
def path(gui, tmp_path):
    shutil.copyfile(CASES / "figure-1.json", tmp_path / "plan.json")
    gui.open(tmp_path / "plan.json").document.do(Decide("x12.upper", 3))
    return tmp_path / "plan.json"


@pytest.fixture
def asked(monkeypatch):
    paths = []
    monkeypatch.setattr(changes, "ask", lambda _, path, loss: paths.append(path) or "cancel")
    return paths


def change(path):
    """As a second window would, within the same tick of the clock."""
    before = path.stat()
    save(replace(load(path), title="theirs"), path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_cancel_keeps_both_and_overwrite_keeps_ours(gui, path):
    change(path)
    press_in_next_dialog("Cancel")
    assert not gui.files.save()
    assert gui.document.modified and load(path).title == "theirs"
    press_in_next_dialog("Overwrite")
    assert gui.files.save()
    gui.settle()
    assert not gui.document.modified and load(path).decisions


def test_save_as_suggests_another_name(gui, path, monkeypatch):
    change(path)
    path.with_suffix(".xflow").touch()
    save_to(monkeypatch, None)
    press_in_next_dialog("Save as…")
    assert gui.files.save()
    gui.settle()
    assert load(path).title == "theirs" and load(gui.document.path).decisions
    assert gui.document.path.name == "plan-2.xflow"


def test_the_title_tells_two_copies_apart(gui, path):
    change(path)
    assert gui.open(path).window.windowTitle() == "plan.json – theirs[*] – XFlow"


def test_it_asks_once_before_it_drops_unknown_keys(gui, path, asked, monkeypatch):
    path.write_text(path.read_text().replace("{", '{"comment": "mine",', 1))
    gui.open(path)
    assert not gui.files.save() and asked == [path] and "mine" in path.read_text()
    monkeypatch.setattr(changes, "ask", lambda *_: asked.append("again") or "overwrite")
    assert gui.files.save() and gui.files.save()
    assert asked == [path, "again"] and "mine" not in path.read_text()


def test_it_asks_only_where_work_would_be_lost(gui, path, asked, monkeypatch):
    for happen in (path.touch, path.unlink, lambda: None):
        happen()
        assert gui.files.save()
        gui.settle()
    assert not asked
    change(path)
    save_to(monkeypatch, path)
    assert not gui.files.save_as() and asked == [path]


@pytest.mark.parametrize("is_changed", [False, True])
def test_recovered_work_remembers_the_file_as_it_was(gui, path, asked, is_changed, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(path.parent))
    if not recovery_folder().is_relative_to(path.parent):
        pytest.skip("this system's data folder cannot be redirected")
    Recovery(gui.shell).keep()
    gui.qtbot.waitUntil(lambda: any(recovery_folder().glob("*.origin")))
    for each in [each for each in recovery_folder().iterdir() if each.suffix != ".lock"]:
        shutil.copy(each, each.with_stem("abandoned"))
    gui.trigger("undo")
    gui.open("pipes.csv")
    if is_changed:
        change(path)
    Recovery(gui.shell).offer()
    press(shown_box(gui.window), "Recover")
    gui.settle()
    assert gui.files.save() != is_changed and asked == [path] * is_changed
