"""The command and Python find the pose that a scan was given."""

from pathlib import Path

import numpy as np
import pytest

import ifcsdf
from support import PAVILION, STATIONS, run

TURN = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])


def elsewhere(points):
    return np.asarray(points) @ TURN.T + [310, -42, 7]


def test_an_array_comes_back(pavilion, as_built_scan):
    points = elsewhere(as_built_scan)
    found = ifcsdf.align(pavilion, points, stations=elsewhere(STATIONS))
    np.testing.assert_allclose(found.apply(points), as_built_scan, atol=0.002)
    assert found.start_fit == 0 < found.next_best_fit < found.fit
    assert found.loose.shape == (0, 3)


def test_the_matrix_of_a_file_serves_as_its_transform(pavilion, as_built_scan):
    np.save("scan.npy", 1000 * elsewhere(as_built_scan))
    Path("start.txt").write_text("0 -1 0 5\n1 0 0 6\n0 0 1 7\n0 0 0 1\n")
    stations = 1000 * elsewhere(STATIONS)
    words = [f"--from={x},{y},{z}" for x, y, z in stations]
    done = run("align", PAVILION, "scan.npy", "--units=mm", "--transform=start.txt", *words)
    assert "under the next best pose" in done.stderr
    assert "warning" not in done.stderr
    Path("pose.txt").write_text(done.stdout)
    run("classify", PAVILION, "scan.npy", "--units=mm", "--transform=pose.txt", "-o", "labels.npy")
    assert np.percentile(abs(np.load("labels.npy")["distance"]), 95) < 0.003

    start = np.loadtxt("start.txt")
    found = ifcsdf.align(pavilion, "scan.npy", stations=stations, units="mm", transform=start)
    np.testing.assert_allclose(found.matrix, np.loadtxt("pose.txt"), atol=1e-9)


def test_a_failure_names_the_cause_and_writes_nothing(pavilion):
    Path("few.csv").write_text("1,2,3\n4,5,6\n")
    said = run("align", PAVILION, "few.csv", "-o", "pose.txt", status=1).stderr
    assert "few.csv: no pose fits the scan: its points, 2 in all, are too few" in said
    assert not Path("pose.txt").exists()
    assert "also the input" in run("align", PAVILION, "few.csv", "-o", "few.csv", status=2).stderr
    assert "--dof" in run("align", PAVILION, "few.csv", "--dof=5", status=2).stderr
    with pytest.raises(ifcsdf.Error, match="no points"):
        ifcsdf.align(pavilion, np.empty((0, 3)))
    with pytest.raises(TypeError, match="units is only for a file"):
        ifcsdf.align(pavilion, np.empty((0, 3)), units="mm")
