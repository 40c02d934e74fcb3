"""A cluttered scan of the pavilion as built, through the command, Python and Dask."""

import json
from pathlib import Path

import dask.array
import numpy as np
import pytest
from bcf import bcfxml

import ifcsdf
import ifcsdf.dask
from support import AS_BUILT, PAVILION, ROOT, STATIONS, run

FROM = [f"--from={x},{y},{z}" for x, y, z in STATIONS]
FAULTS = {"Column A2": "displaced", "Column B4": "missing"}


@pytest.fixture(scope="module")
def site():
    scene = ifcsdf.load([AS_BUILT, ROOT / "examples/site-clutter.ifc"])
    scan = scene.scan(STATIONS, points=500_000, noise=0.002)
    return scan.points, np.array([element.name for element in scene.elements])[scan.element]


def faults(conditions):
    return {name: said for name, said in conditions if said not in ("in place", "not seen")}


def test_the_command_finds_the_faults_and_the_clutter(pavilion, site):
    points, truth = site
    np.save("scan.npy", points)
    said = run("inspect", PAVILION, "scan.npy", *FROM, "--report=r.json", "-o", "out.npy").stdout
    assert "Column A2 stands 30 mm east" in said
    report = json.loads(Path("r.json").read_text())
    by_name = {element["name"]: element for element in report["elements"]}
    assert faults((name, element["condition"]) for name, element in by_name.items()) == FAULTS
    np.testing.assert_allclose(by_name["Column A2"]["shift"], [0.03, 0, 0], atol=0.001)

    labels = np.load("out.npy")
    for name in ("Pallet", "Crate", "Drum", "Board"):
        middle = np.median(points[truth == name], axis=0)
        boxes = [(thing["min"], thing["max"]) for thing in report["unmodelled"]]
        assert any((low <= middle).all() and (middle <= high).all() for low, high in boxes), name
        assert np.mean(labels["state"][truth == name] == ifcsdf.State.FAR) > 0.9, name
    column = [element.name for element in pavilion.elements].index("Column A2")
    assert np.mean(labels["element"][truth == "Column A2"] == column) > 0.95

    run("classify", PAVILION, "scan.npy", *FROM, "--report=same.json", "-o", "/dev/null")
    assert json.loads(Path("same.json").read_text()) == report


def test_python_and_dask_agree(pavilion, site):
    whole = pavilion.report(site[0], stations=STATIONS).inspection()
    assert faults((built.element.name, built.condition) for built in whole.elements) == FAULTS
    cloud = dask.array.from_array(site[0][::-1], chunks=(70_000, 3))
    parts = ifcsdf.dask.report(pavilion, cloud, stations=STATIONS).inspection()
    for ours, theirs in zip(whole.elements, parts.elements, strict=True):
        assert (ours.condition, *ours.shift) == (theirs.condition, *theirs.shift)


def test_a_scan_that_is_off_says_so_first_and_can_be_aligned(site):
    np.save("scan.npy", site[0] + [0.7, 0, 0])
    first = run("inspect", PAVILION, "scan.npy").stdout.splitlines()[0]
    assert "700 mm off the model" in first
    assert "--align" in first
    assert "Column A2 stands 30 mm east" in run("inspect", PAVILION, "scan.npy", "--align").stdout


def test_an_independent_library_reads_the_bcf_file(pavilion, site):
    pavilion.report(site[0], stations=STATIONS).write("findings.bcf")
    project = bcfxml.load(Path("findings.bcf"))
    assert project.version.version_id == "2.1"
    selected = {}
    for topic in project.topics.values():
        (viewpoint,) = topic.viewpoints.values()
        assert viewpoint.snapshot.startswith(b"\x89PNG")
        (selected[topic.topic.title],) = viewpoint.get_selected_guids()
    ids = {element.name: element.id for element in pavilion.elements}
    assert selected == {
        "Column A2 stands 30 mm east": ids["Column A2"],
        "Column B4 is missing": ids["Column B4"],
    }


def test_several_files_are_one_scan_and_an_earlier_report_shows_what_is_new(pavilion, site):
    points, _ = site
    sound = pavilion.report(pavilion.scan(STATIONS, points=300_000).points, stations=STATIONS)
    sound.write("earlier.json")
    west = points[:, 0] < 0
    np.save("west.npy", points[west])
    np.save("east.npy", points[~west])
    words = ["west.npy", "east.npy", *FROM, "--registered", "--since=earlier.json"]
    said = run("inspect", PAVILION, *words, "--report=now.json").stdout
    assert "2 findings are new" in said
    assert "Column B4 is missing (new)" in said

    report = pavilion.report(points, stations=STATIONS, registered=True)
    report.compare_with("earlier.json")
    summary = report.summary()
    assert {defect.elements[0].name for defect in summary.defects if defect.is_new} == set(FAULTS)
    assert summary.scan.stations == len(STATIONS)
    assert summary.scan.noise == pytest.approx(0.002, abs=0.001)
    assert summary.progress.missing == summary.by_class["IfcColumn"].missing == 1
    written = json.loads(Path("now.json").read_text())["elements"]
    for built, entry in zip(report.inspection().elements, written, strict=True):
        assert (built.reason, built.uncertainty) == (entry["reason"], entry["uncertainty"] or 0)
    moved = next(each for each in report.inspection().elements if each.condition == "displaced")
    assert abs(moved.shift[0] - 0.03) < moved.uncertainty < 0.005

    found = ifcsdf.align(pavilion, ["west.npy", Path("east.npy")])
    np.testing.assert_allclose(found.matrix, np.eye(4), atol=0.002)
    run("align", PAVILION, "west.npy", "east.npy", "-o", "pose.txt")
    np.testing.assert_allclose(np.loadtxt("pose.txt"), found.matrix, atol=1e-9)


def test_a_finding_keeps_its_topic_when_its_figures_change(pavilion, site):
    guids = []
    for points in (site[0], site[0] + [0.002, 0, 0]):
        pavilion.report(points, stations=STATIONS).write("findings.bcf")
        with bcfxml.load(Path("findings.bcf")) as project:
            guids.append(set(project.topics))
            assert all(
                topic.header.file[0].filename == "pavilion.ifc" for topic in project.topics.values()
            )
    assert guids[0] == guids[1] != set()
