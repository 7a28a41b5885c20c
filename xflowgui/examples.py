"""The files that ship with the program: examples and the icon."""

import json
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parent


class Example(NamedTuple):
    title: str
    path: Path


def asset(name: str) -> Path:
    """A file or folder of `assets/`, which a wheel holds inside this package."""
    installed = _PACKAGE / "assets"
    return (installed if installed.is_dir() else _PACKAGE.parent / "assets") / name


DEFAULT_EXAMPLE = asset("examples") / "town-water.json"


def is_example(path: Path) -> bool:
    return path.resolve().parent == DEFAULT_EXAMPLE.parent


def examples() -> list[Example]:
    """The default example, then the other networks, then the rosters, each by title."""
    found = {path: json.loads(path.read_bytes()) for path in asset("examples").glob("*.json")}
    return sorted(
        (Example(data.get("title", path.stem), path) for path, data in found.items()),
        key=lambda e: (e.path != DEFAULT_EXAMPLE, found[e.path]["kind"], e.title),
    )
