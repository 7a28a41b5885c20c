"""Whether Qt can start here. It aborts the process when it cannot, so this runs first.

As a script it prints the command that installs what Qt lacks, for `scripts/environment.sh`.
"""

import ctypes
import os
import re
import shutil
import sys
from pathlib import Path
from typing import NamedTuple


class _Packages(NamedTuple):
    """What provides a library, for each package manager."""

    apt: str
    dnf: str
    pacman: str
    zypper: str


_INSTALLERS = _Packages(
    apt="apt-get update && apt-get install -y --no-install-recommends",
    dnf="dnf install -y",
    pacman="pacman -S --needed --noconfirm",
    zypper="zypper --non-interactive install",
)
_FONT = _Packages("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu", "dejavu-fonts")
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")

_ALWAYS = {
    "libEGL.so.1": _Packages("libegl1", "libglvnd-egl", "libglvnd", "Mesa-libEGL1"),
    "libGL.so.1": _Packages("libgl1", "libglvnd-glx", "libglvnd", "Mesa-libGL1"),
    "libX11.so.6": _Packages("libx11-6", "libX11", "libx11", "libX11-6"),
    "libdbus-1.so.3": _Packages("libdbus-1-3", "dbus-libs", "dbus", "libdbus-1-3"),
    "libfontconfig.so.1": _Packages("libfontconfig1", "fontconfig", "fontconfig", "fontconfig"),
    "libfreetype.so.6": _Packages("libfreetype6", "freetype", "freetype2", "libfreetype6"),
    "libglib-2.0.so.0": _Packages("libglib2.0-0", "glib2", "glib2", "libglib-2_0-0"),
    "libgthread-2.0.so.0": _Packages("libglib2.0-0", "glib2", "glib2", "libgthread-2_0-0"),
    "libxkbcommon.so.0": _Packages(
        "libxkbcommon0", "libxkbcommon", "libxkbcommon", "libxkbcommon0"
    ),
}
_XCB_PARTS = (
    ("cursor", 0, "xcb-util-cursor"),
    ("icccm", 4, "xcb-util-wm"),
    ("image", 0, "xcb-util-image"),
    ("keysyms", 1, "xcb-util-keysyms"),
    ("render-util", 0, "xcb-util-renderutil"),
    ("util", 1, "xcb-util"),
    *((part, 0, "libxcb") for part in ("randr", "render", "shape", "shm", "xfixes")),
    *((part, 1, "libxcb") for part in ("sync", "xkb")),
)
_FOR_X11 = {
    "libX11-xcb.so.1": _Packages("libx11-xcb1", "libX11-xcb", "libx11", "libX11-xcb1"),
    "libxkbcommon-x11.so.0": _Packages(
        "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11", "libxkbcommon-x11-0"
    ),
} | {
    f"libxcb-{part}.so.{n}": _Packages(f"libxcb-{part}{n}", bundle, bundle, f"libxcb-{part}{n}")
    for part, n, bundle in _XCB_PARTS
}


def has_display() -> bool:
    """True too when QT_QPA_PLATFORM is set: the user has then chosen where to draw."""
    if sys.platform in ("win32", "darwin") or os.environ.get("QT_QPA_PLATFORM"):
        return True
    return _has_wayland() or _has_x11()


def _has_wayland() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY")
    return bool(name and os.path.exists(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))


def _has_x11() -> bool:
    """DISPLAY often outlives its server, as in a container. Only a local one can be checked."""
    display = os.environ.get("DISPLAY", "")
    if not (local := re.fullmatch(r":(\d+)(\.\d+)?", display)):
        return bool(display)
    socket = f"/tmp/.X11-unix/X{local[1]}"
    try:
        return (
            os.path.exists(socket) or f"@{socket}\n".encode() in Path("/proc/net/unix").read_bytes()
        )
    except OSError:
        return True


def missing_qt_libraries() -> str | None:
    """A message with the command to run, if Qt lacks system libraries for the display in use."""
    chosen = os.environ.get("QT_QPA_PLATFORM") or (
        "xcb" if _has_x11() and not _has_wayland() else ""
    )
    missing = _missing(_ALWAYS | _FOR_X11 if chosen.startswith("xcb") else _ALWAYS)
    if not missing:
        return None
    command = _install_command(list(missing.values()))
    advice = f"Install them with:\n\n    {command}" if command else "Install them and try again."
    return f"Qt needs system libraries that are missing: {', '.join(missing)}.\n{advice}"


def _missing(libraries: dict[str, _Packages]) -> dict[str, _Packages]:

    if sys.platform != "linux":  # elsewhere Qt brings all that it needs
        return {}
    return {name: packages for name, packages in libraries.items() if not _loads(name)}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _install_command(needed: list[_Packages]) -> str | None:
    for index, installer in enumerate(_INSTALLERS):
        if needed and shutil.which(installer.split()[0]):
            command = " ".join([installer, *dict.fromkeys(packages[index] for packages in needed)])
            sudo = "" if os.geteuid() == 0 else "sudo "
            return " && ".join(sudo + step for step in command.split(" && "))
    return None


def _has_font() -> bool:
    return any(any(Path(os.path.expanduser(f)).rglob("*.[ot]t[fc]")) for f in _FONT_FOLDERS)


def _set_up_command() -> str | None:
    """Installs all that Qt could need on this machine, with or without a display."""
    needed = list(_missing(_ALWAYS | _FOR_X11).values())
    return _install_command(needed if sys.platform != "linux" or _has_font() else [*needed, _FONT])


if __name__ == "__main__":
    print(_set_up_command() or "")
