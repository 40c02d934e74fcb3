"""Clashes, measures and rooms, through the command and Python."""

import json
import math
import re
from pathlib import Path

import laspy
import numpy as np
import pytest
from bcf import bcfxml

import ifcsdf
from support import PAVILION, ROOT, rows, run

SERVICES = ROOT / "examples/pavilion-services.ifc"
BOTH = [PAVILION, SERVICES]
OF_SERVICES = ["--between", "IfcDistributionElement"]

# The pipe's axis grazes the column, and the duct passes 30 mm from another.
MISTAKES = [
    ("Lamp", "Lamp, copy", "duplicate", -0.15),
    ("Water pipe", "Column A2", "overlap", -0.04),
    ("Duct", "Column B4", "gap", 0.03),
]


def test_the_command_and_python_list_the_same_mistakes():
    listed = rows(run("clash", *BOTH, *OF_SERVICES, "--clearance", 0.05).stdout)
    assert list(listed[0])[:4] == ["a", "b", "distance", "kind"]
    scene = ifcsdf.load(BOTH)
    found = scene.clashes(between="IfcDistributionElement", clearance=0.05)
    for row, clash, (a, b, kind, distance) in zip(listed, found, MISTAKES, strict=True):
        assert (row["a_name"], row["b_name"], row["kind"]) == (a, b, kind)
        assert (scene.elements[clash.a].id, clash.kind) == (row["a"], kind)
        assert [float(row["distance"]), clash.distance] == pytest.approx([distance] * 2, abs=1e-4)
    scene.write_clashes(found, "same.csv")
    assert rows(Path("same.csv").read_text()) == listed


def test_fail_gives_status_3_only_if_something_is_listed():
    run("clash", SERVICES, "--fail", status=3)
    run("clash", SERVICES, "--fail", "--exclude", "IfcLightFixture")
    assert "--and: no element" in run("clash", SERVICES, "--and", "IfcPile", status=2).stderr


def test_spaces_are_loaded_to_say_what_is_in_them():
    listed = rows(run("clash", SERVICES, "--between=IfcSpace", "--and=IfcPipeSegment").stdout)
    assert [(row["a_name"], row["b_name"]) for row in listed] == [("Loggia", "Water pipe")]
    with pytest.raises(ifcsdf.Error, match="see `include`"):
        ifcsdf.load(SERVICES).clashes(between="IfcSpace")


def test_reports_hold_each_clash_and_names_stay_text():
    Path("named.ifc").write_text(
        SERVICES.read_text().replace("'Lamp'", "'=<b>Lamp'").replace("'Water", "'<i>")
    )
    reports = ["--report=r.bcf", "--report=r.html", "--report=r.json"]
    said = run("clash", PAVILION, "named.ifc", *OF_SERVICES, *reports).stdout
    assert rows(said)[0]["a_name"] == "'=<b>Lamp"
    assert not re.search("<b>Lamp|<i>", Path("r.html").read_text())
    clashes = json.loads(Path("r.json").read_text())["clashes"]
    selected = []
    project = bcfxml.load(Path("r.bcf"))
    for topic in project.topics.values():
        (viewpoint,) = topic.viewpoints.values()
        assert viewpoint.snapshot.startswith(b"\x89PNG")
        selected.append(viewpoint.get_selected_guids())
    assert [each["relation"] for each in clashes] == ["file", ""]
    assert selected == [[clashes[1]["a"]["id"], clashes[1]["b"]["id"]]]


def test_distance_and_within():
    scene = ifcsdf.Scene([ifcsdf.Sphere(1), ifcsdf.Block((1, 1, 1)).placed((3, -0.5, -0.5))])
    found = scene.distance(0, -1)
    np.testing.assert_allclose([found.point_a, found.point_b], [[1, 0, 0], [3, 0, 0]], atol=0.005)
    near = scene.within(ifcsdf.Sphere(0.5).placed((2.2, 0, 0)), 1)
    assert [each.a for each in near] == [1, 0]
    assert [each.distance for each in near] == pytest.approx([0.3, 0.7], abs=2e-5)


def test_measures_of_a_column(pavilion):
    listed = json.loads(run("info", PAVILION, "--json", "--measure").stdout)["elements"]
    column = next(each for each in listed if each["name"] == "Column A1")
    expected = [math.pi * 0.16**2 * 3, 2 * math.pi * 0.16 * 3.16, -6.1, -2.7, 1.5]
    assert [column["volume"], column["area"], *column["centroid"]] == pytest.approx(expected)
    i = column["index"]
    assert [pavilion.volume(i), pavilion.area(i), *pavilion.centroid(i)] == pytest.approx(expected)
    assert f"{expected[0]:.6f}" in run("info", PAVILION, "--measure").stdout


def test_each_output_gains_the_rooms():
    points = np.array([[-3, 0, 1], [4.55, 2.05, 4], [20, 0, 1], [20, 0, -5]])
    np.savetxt("points.xyz", points)
    listed = rows(run("classify", *BOTH, "points.xyz", "--rooms").stdout)
    expected = [("Loggia", "Ground"), ("Tower room", "Ground"), ("", "Ground"), ("", "")]
    assert [(row["space_name"], row["storey"]) for row in listed] == expected

    scene = ifcsdf.load(BOTH)
    assert np.array(scene.locate(points)).tolist() == [[0, 1, -1, -1], [0, 0, 0, -1]]
    ifcsdf.classify_file(scene, "points.xyz", "out.npy", rooms=True)
    names = [row["name"] for row in rows(Path("out.elements.csv").read_text())] + [""]
    labels = np.load("out.npy")
    assert [(names[row["space"]], names[row["storey"]]) for row in labels] == expected
    run("classify", *BOTH, "points.xyz", "--rooms", "-o", "first.las")
    run("classify", *BOTH, "first.las", "--rooms", "-o", "second.las")
    for name in ("first.las", "second.las"):
        assert list(laspy.read(name).space) == list(labels["space"])
    assert "no IfcSpace" in run("classify", PAVILION, "points.xyz", "--rooms").stderr
