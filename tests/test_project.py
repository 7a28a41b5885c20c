"""What is installed."""

import subprocess
import sys
import zipfile

import pytest

from tests.support.paths import ROOT
from xflowgui.examples import examples


def test_a_wheel_holds_the_examples_and_only_our_two_packages(tmp_path, monkeypatch):
    backend = pytest.importorskip("hatchling.build")
    monkeypatch.chdir(ROOT)
    with zipfile.ZipFile(tmp_path / backend.build_wheel(str(tmp_path))) as wheel:
        wheel.extractall(tmp_path / "site")
        names = [name for name in wheel.namelist() if ".dist-info/" not in name]
    assert {name.split("/")[0] for name in names} == {"solver", "xflowgui"}
    assert not [name for name in names if "screenshots" in name]

    listing = "from xflowgui.examples import examples\nfor e in examples(): print(e.path)"
    found = subprocess.check_output(
        [sys.executable, "-c", listing], cwd=tmp_path / "site", text=True
    )
    folder = (tmp_path / "site" / "xflowgui" / "assets" / "examples").resolve()
    assert found.splitlines() == [str(folder / example.path.name) for example in examples()]
