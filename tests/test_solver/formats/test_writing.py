import math
import os
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings

from solver import InputError, from_networkx, load, save, to_networkx
from solver.formats.atomic import atomic_write
from tests.support.files import is_feasible, networks, rows
from tests.support.paths import CASES, ROOT

EVERYTHING = ROOT / "tests" / "saved" / "network-v1.json"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.parametrize("suffix", ["json", "graphml"])
@settings(max_examples=60)
@given(network=networks())
def test_whole_networks_round_trip(suffix, folder, network):
    assert save(network, folder / f"n.{suffix}") == []
    assert load(folder / f"n.{suffix}") == network


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
@settings(max_examples=50)
@given(network=networks())
def test_arc_lists_round_trip(suffix, folder, network):
    save(network, folder / f"n.{suffix}")
    assert load(folder / f"n.{suffix}", network.source, network.sink).arcs == network.arcs


@settings(max_examples=60)
@given(network=networks())
def test_dimacs_round_trips_but_for_names(folder, network):
    save(network, folder / "n.dimacs")
    loaded = load(folder / "n.dimacs")
    assert (loaded.value, [a[3:] for a in loaded.arcs]) == (
        network.value,
        [a[3:] for a in network.arcs],
    )
    before, after = (
        [n.source, n.sink, *(end for arc in n.arcs for end in arc[1:3])] for n in (network, loaded)
    )
    assert len(set(zip(before, after, strict=True))) == len(set(before)) == len(set(after))


@settings(max_examples=60)
@given(network=networks())
def test_networkx_round_trips_but_for_the_order_of_arcs(network):
    back = from_networkx(to_networkx(network))
    assert set(back.arcs) == set(network.arcs)
    assert replace(back, arcs=network.arcs) == network


def test_supplies_are_written_as_supplies(tmp_path):
    network = load(CASES / "short-demand.min")
    assert save(network, tmp_path / "n.min") == []
    assert "n 4 -8\n" in (tmp_path / "n.min").read_text()
    assert load(tmp_path / "n.min") == network


@pytest.mark.parametrize("name", ["figure-1", "unlimited", "ping-pong"])
def test_dimacs_means_the_same_to_a_reader_that_skips_comments(name, tmp_path):
    network, path = load(CASES / f"{name}.json"), tmp_path / "n.min"
    save(network, path)
    path.write_text(path.read_text().replace("c xflow", "c"))
    assert is_feasible(load(path)) == is_feasible(network) == (name != "ping-pong")


def test_networkx_reads_our_graphml(tmp_path):
    save(load(CASES / "figure-1.json"), tmp_path / "n.graphml")
    assert nx.maximum_flow_value(nx.read_graphml(tmp_path / "n.graphml"), "1", "5") == 10


@pytest.mark.parametrize(
    ("suffix", "losses"),
    [
        ("csv", ["flow value", "rules", "decisions", "labels", "positions", "title", "retracted"]),
        ("graphml", ["rules", "decisions", "retracted"]),
        ("max", ["lower bounds", "flow value", "arcs' ids", "unlimited", "Decimals", "names"]),
        ("gml", ["its own JSON"]),
    ],
)
def test_each_loss_has_a_warning(suffix, losses, tmp_path):
    warnings = " ".join(save(load(EVERYTHING), tmp_path / f"n.{suffix}"))
    assert [loss for loss in losses if loss not in warnings] == []


def test_an_export_leaves_retracted_bounds_out(tmp_path):
    save(load(EVERYTHING), tmp_path / "n.csv")
    assert rows(load(tmp_path / "n.csv"))[1] == ("a", "t", 0, math.inf)


def test_an_arc_list_warns_if_the_terminals_would_change(tmp_path):
    assert save(load(CASES / "pipes.csv"), tmp_path / "n.csv") == []
    assert "'Tank' and 'Town'" in save(load(CASES / "pipes.csv", "Tank"), tmp_path / "n.csv")[0]


def test_a_roster_is_no_arc_list(tmp_path):
    with pytest.raises(InputError, match="a roster is saved as"):
        save(load(CASES / "table-1-15.json"), tmp_path / "r.csv")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "n.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match=r"cannot write .*n\.json: No space left"):
        save(load(EVERYTHING), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize(("name", "cause"), [("no/n.json", "does not exist"), (".", "a folder")])
def test_a_bad_destination_is_named(name, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        save(load(EVERYTHING), tmp_path / name)


@pytest.mark.skipif(os.name != "posix", reason="links and modes are POSIX's")
def test_saving_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    with atomic_write(link) as draft:
        draft.write_text("new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )
