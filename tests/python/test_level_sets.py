"""Balls, envelopes and the marcher's steps, from Python and from the command."""

import csv
import subprocess
from pathlib import Path

import numpy as np
import pytest

import ifcsdf
from support import BUILD, ROOT

BLOCK = ifcsdf.Scene([ifcsdf.Block((2, 2, 1))])
PRIMITIVES = ROOT / "examples/primitives.ifc"


def command(*words):
    return subprocess.run([BUILD / "ifcsdf", *map(str, words)], capture_output=True, text=True)


def test_a_ball_stops_at_an_edge():
    hit = BLOCK.raycast([2.3, 1, 5], [0, 0, -1], radius=0.5)
    assert hit.distance == pytest.approx(3.6, abs=1e-6)
    assert hit.normal == pytest.approx([0.6, 0, 0.8], abs=1e-6)
    assert BLOCK.occluded([2.3, 1, 5], [0, 0, -1], radius=0.31)
    assert not BLOCK.occluded([2.3, 1, 5], [0, 0, -1], radius=0.29)
    with pytest.raises(ValueError, match="marching"):
        BLOCK.raycast([0, 0, 5], [0, 0, -1], radius=0.5, method="exact")


def test_the_command_gives_a_ball_its_point_of_contact_in_the_units_of_the_file():
    scene = ifcsdf.load(PRIMITIVES)
    target = scene.nearest([[0.4, 0.3, 10]]).point[0]
    starts = np.array([target + [0, 0, 3], target + [0, 0, 0.05]])
    np.savetxt("rays.csv", np.c_[1000 * starts, [[0, 0, -1]] * 2], delimiter=",")
    done = command("raycast", PRIMITIVES, "rays.csv", "--radius", 0.2, "--units", "mm")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    contacts = np.array([[float(row[axis]) for axis in "xyz"] for row in rows]) / 1000
    distances = [float(row["distance"]) for row in rows]
    assert scene.signed_distance(contacts) == pytest.approx(0, abs=1e-4)
    centre = starts[0] - [0, 0, distances[0]]
    assert np.linalg.norm(centre - contacts[0]) == pytest.approx(0.2, abs=1e-4)
    assert distances[1] == 0


@pytest.mark.parametrize(
    "words",
    [
        ["raycast", PRIMITIVES, "rays.csv", "--radius", 1],
        ["render", PRIMITIVES, "-o", "a.png", "--offset", 1],
        ["render", PRIMITIVES, "-o", "a.png", "--steps", "b.png"],
    ],
)
def test_a_level_set_does_not_go_with_solving(words):
    done = command(*words, "--method", "exact")
    assert done.returncode == 2
    assert f"{words[-2]}: it needs marching" in done.stderr


def test_an_envelope_has_rounded_edges():
    picture = BLOCK.picture(size=(40, 40), eye=(1, 1, 10), target=(1, 1, 0), ortho=4, offset=0.5)
    y, x = np.meshgrid(*[np.arange(40) / 10 - 1.95] * 2)
    aside = np.hypot(np.maximum(abs(x) - 1, 0), np.maximum(abs(y) - 1, 0))
    assert ((picture.element == 0) == (aside < 0.5)).all()
    inside = aside < 0.5
    assert picture.depth[inside] == pytest.approx(9 - np.sqrt(0.25 - aside[inside] ** 2), abs=1e-4)


def test_steps_are_few_on_a_plane_and_none_beside_it():
    steps = BLOCK.march_steps(size=(40, 40), eye=(1, 1, 10), target=(1, 1, 0), ortho=4)
    assert steps.shape == (40, 40)
    assert (steps[10:30, 10:30] == 2).all()  # One to land, and one to see that it has.
    assert steps.sum() == 2 * 20 * 20
    done = command("render", PRIMITIVES, "-o", "a.png", "--steps", "b.png", "--size", "320x200")
    assert done.returncode == 0
    assert Path("b.png").read_bytes()[16:24] == Path("a.png").read_bytes()[16:24]  # The size.
