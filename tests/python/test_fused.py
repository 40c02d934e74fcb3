"""Fused scenes, through the command and through Python."""

import json
import pickle

import numpy as np
import pytest

import ifcsdf
from support import PAVILION, STATIONS, rows, run

SLAB = ifcsdf.Block((4, 4, 0.2)).placed((0, 0, -0.2))
FINISH = ifcsdf.Block((4, 4, 0.013))


def test_a_fused_scene_has_the_same_elements_and_survives_a_pickle():
    plain = ifcsdf.Scene([SLAB, FINISH])
    fused = plain.fused()
    assert fused.elements == plain.elements and fused.fused() is fused
    for scene in (fused, pickle.loads(pickle.dumps(fused))):
        labels = scene.classify([2, 2, -0.007])
        assert scene.is_fused and labels.element == 1
        assert labels.distance == pytest.approx(-0.020)
    assert not plain.is_fused and plain.signed_distance([2, 2, -0.007]) == pytest.approx(-0.007)
    assert plain.volume() == fused.volume() == pytest.approx(16 * 0.213)


def test_a_fused_scene_is_drawn_as_it_was_and_sliced_without_joints():
    plain = ifcsdf.Scene([SLAB, SLAB.placed((0, 0, 0.2))])
    whole = ifcsdf.Scene(ifcsdf.Block((4, 4, 0.4)).placed((0, 0, -0.2)))
    assert (plain.fused().render(size=(64, 48)) == plain.render(size=(64, 48))).all()
    slices = [
        scene.slice("y=2", size=(300, 90)).astype(int) for scene in (whole, plain.fused(), plain)
    ]
    assert abs(slices[1] - slices[0]).max() <= 1
    assert abs(slices[2] - slices[0]).max() > 50


def test_the_command_fuses_as_python_does(pavilion):
    fused = pavilion.fused()
    points = pavilion.scan(points=3000, noise=0.02).points
    np.save("points.npy", points)
    table = rows(run("classify", PAVILION, "points.npy", "--fuse").stdout)
    expected = fused.signed_distance(points)
    assert [float(row["distance"]) for row in table] == pytest.approx(expected, abs=1e-6)
    assert (expected < pavilion.signed_distance(points) - 0.01).sum() > 100

    rays = np.column_stack([points, np.broadcast_to([0.3, 0.2, 1], points.shape)])[expected < 0]
    np.save("rays.npy", rays)
    table = rows(run("raycast", PAVILION, "rays.npy", "--fuse").stdout)
    expected = fused.raycast(rays[:, :3], rays[:, 3:]).distance
    assert [float(row["distance"]) for row in table] == pytest.approx(expected, abs=1e-6)
    assert (expected > pavilion.raycast(rays[:, :3], rays[:, 3:]).distance + 0.01).sum() > 100

    facts = json.loads(run("info", PAVILION, "--fuse", "--measure", "--json").stdout)
    assert facts["volume"] == pytest.approx(fused.volume())
    assert [each["area"] for each in facts["elements"]] == pytest.approx(
        [fused.area(i) for i in range(len(fused.elements))]
    )
    assert f"{fused.volume():.6f}" in run("info", PAVILION, "--fuse", "--measure").stdout


def test_classify_suggests_fusing_when_points_fall_on_buried_surface(pavilion):
    np.save("seen.npy", pavilion.scan(STATIONS, points=5000, noise=0.001).points)
    np.save("buried.npy", pavilion.scan(points=5000, noise=0.001).points)
    assert "--fuse" in run("classify", PAVILION, "buried.npy").stderr
    assert "--fuse" not in run("classify", PAVILION, "buried.npy", "--fuse").stderr
    assert "--fuse" not in run("classify", PAVILION, "seen.npy").stderr


def test_a_report_on_a_fused_scene_has_the_same_conditions(pavilion, as_built_scan):
    reports = [
        scene.report(as_built_scan, stations=STATIONS) for scene in (pavilion, pavilion.fused())
    ]
    conditions = [[each.condition for each in report.inspection().elements] for report in reports]
    assert conditions[0] == conditions[1] and "displaced" in conditions[0]
    with pytest.warns(ifcsdf.ModelWarning, match="no IfcSpace"):
        assert not pavilion.fused().rooms.is_fused


def test_the_files_of_one_scene_fuse_with_each_other(pavilion):
    twice = ifcsdf.load([PAVILION, PAVILION.with_name("pavilion-as-built.ifc")])
    assert pavilion.volume() < twice.volume() < 1.1 * pavilion.volume()
