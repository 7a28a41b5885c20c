import sys

import pytest

from xflowgui import platform_check

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs these checks")


@pytest.fixture
def machine(monkeypatch):
    def set_up(missing=(), manager="apt-get", user=1000, **environment):
        for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
            monkeypatch.delenv(name, raising=False)
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(platform_check, "_loads", lambda library: library not in missing)
        monkeypatch.setattr("shutil.which", lambda name: name == manager)
        monkeypatch.setattr("os.geteuid", lambda: user)

    return set_up


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ({}, False),
        ({"DISPLAY": ":54321"}, False),
        ({"WAYLAND_DISPLAY": "no-such-socket"}, False),
        ({"DISPLAY": "localhost:10.0"}, True),
        ({"QT_QPA_PLATFORM": "offscreen"}, True),
    ],
)
def test_has_display(machine, environment, expected):
    machine(**environment)
    assert platform_check.has_display() is expected


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "sudo apt-get install -y --no-install-recommends libegl1 libxcb-cursor0"),
        ("dnf", "sudo dnf install -y libglvnd-egl xcb-util-cursor"),
        ("pacman", "sudo pacman -S --needed --noconfirm libglvnd xcb-util-cursor"),
        ("zypper", "sudo zypper --non-interactive install Mesa-libEGL1 libxcb-cursor0"),
        (None, "libEGL.so.1, libxcb-cursor.so.0.\nInstall them and try again."),
    ],
)
def test_the_message_ends_with_the_exact_command(machine, manager, command):
    machine({"libEGL.so.1", "libxcb-cursor.so.0"}, manager, QT_QPA_PLATFORM="xcb")
    assert platform_check.missing_qt_libraries().endswith(command)


def test_root_needs_no_sudo(machine):
    machine({"libEGL.so.1"}, user=0)
    assert "\n    apt-get update && apt-get install" in platform_check.missing_qt_libraries()


def test_drawing_offscreen_needs_no_xcb(machine):
    machine({"libxcb-cursor.so.0"}, QT_QPA_PLATFORM="offscreen")
    assert platform_check.missing_qt_libraries() is None
