"""Pickles are stored data: those of a release must load in every later one."""

import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import ifcsdf
from support import AT_COLUMN, COLUMN_DISTANCES, PAVILION, ROOT


def test_a_loaded_scene_needs_its_file_no_more():
    shutil.copy(PAVILION, "gone.ifc")
    scene = ifcsdf.load("gone.ifc", include="IfcColumn", textures=False)
    Path("gone.ifc").unlink()
    again = pickle.loads(pickle.dumps(scene))
    assert again.elements == scene.elements
    assert again.signed_distance(AT_COLUMN) == pytest.approx(COLUMN_DISTANCES, abs=1e-5)


def test_a_solid_may_be_deeper_than_the_recursion_limit():
    solid = ifcsdf.Sphere(1)
    for _ in range(3000):
        solid = solid.placed((0.001, 0, 0))
    assert ifcsdf.Scene(pickle.loads(pickle.dumps(solid))).signed_distance(
        [3, 0, 0]
    ) == pytest.approx(-1)


def test_format_1_stays_readable():
    """The file holds a report of five points 20 mm above `Cylinder(1, 2) - Cone(0.5, 1)`, and a
    scene of the pavilion's columns."""
    report, columns = pickle.loads((ROOT / "tests/fixtures/format-1.pickle").read_bytes())
    assert report.scene.signed_distance([0, 0, 1.25]) == pytest.approx(-0.25, abs=1e-5)
    report.add(np.tile([0, 0, 2.04], (5, 1)))
    (finding,) = report.findings()
    assert (finding.element.name, finding.verdict, finding.deviations.points) == (
        "pier",
        "out of tolerance",
        10,
    )
    assert finding.deviations.mean == pytest.approx(0.03, abs=1e-5)
    assert columns.signed_distance(AT_COLUMN) == pytest.approx(COLUMN_DISTANCES, abs=1e-5)


@pytest.mark.parametrize("number", [2, 3])
def test_a_format_with_voxels_stays_readable(number):
    """The file holds a report of 441 points 20 mm above `Block((1, 1, 0.2))`."""
    report = pickle.loads((ROOT / f"tests/fixtures/format-{number}.pickle").read_bytes())
    assert report.options["search"] == 0.2
    assert report.deviations().points == 441
    (built,) = report.inspection().elements
    assert built.condition == "displaced"
    assert built.shift == pytest.approx([0, 0, 0.02], abs=1e-3)


def test_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("ifcsdf._scene_base.PICKLE_FORMAT", 99)
        data = pickle.dumps(ifcsdf.Scene(ifcsdf.Sphere(1)))
    with pytest.raises(pickle.UnpicklingError, match="later release"):
        pickle.loads(data)
