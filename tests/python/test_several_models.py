"""Several IFC files as one scene."""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import ifcsdf
from support import AS_BUILT, AT_COLUMN, COLUMN_DISTANCES, PAVILION, rows, run


def test_the_command_names_the_file_of_each_element():
    shutil.copy(PAVILION, "a.ifc")
    shutil.copy(PAVILION, "b.ifc")
    np.savetxt("points.xyz", AT_COLUMN)
    found = rows(run("classify", "b.ifc", "--include=IfcColumn", "a.ifc", "points.xyz").stdout)
    assert [float(row["distance"]) for row in found] == pytest.approx(COLUMN_DISTANCES, abs=1e-5)
    assert [row["file"] for row in found] == ["b.ifc"] * 3

    elements = json.loads(run("info", "a.ifc", "b.ifc", "--json").stdout)["elements"]
    half = len(elements) // 2
    assert [element["file"] for element in elements] == ["a.ifc"] * half + ["b.ifc"] * half
    assert elements[0]["id"] == elements[half]["id"]

    run("classify", "a.ifc", "b.ifc", "points.xyz", "-o", "out.npy", "--report", "report.csv")
    for table in ("out.elements.csv", "report.csv"):
        assert rows(Path(table).read_text())[half]["file"] == "b.ifc"


def test_the_points_are_not_taken_for_a_model_nor_a_model_for_them():
    for models in ([PAVILION], [PAVILION, AS_BUILT]):
        assert "POINTS is required" in run("classify", *models, status=2).stderr
    for command in ("classify", "inspect", "align"):
        swapped = run(command, "scan.las", PAVILION, status=2).stderr
        assert "scan.las stands in the model's place: the model comes first" in swapped
    assert "given twice" in run("info", PAVILION, PAVILION, status=1).stderr


def test_load_takes_a_list_and_the_scene_can_be_pickled():
    scene = ifcsdf.load([PAVILION, AS_BUILT.read_bytes()], include="IfcColumn", textures=False)
    assert {element.file for element in scene.elements} == {str(PAVILION), "model 2"}
    again = pickle.loads(pickle.dumps(scene))
    assert again.elements == scene.elements
    assert again.signed_distance(AT_COLUMN[1]) == pytest.approx(COLUMN_DISTANCES[1], abs=1e-5)
