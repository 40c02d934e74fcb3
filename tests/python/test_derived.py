"""Scenes from scenes: a subset, more solids, and elements moved."""

import gc
import pickle
import weakref

import numpy as np
import pytest

import ifcsdf
from support import OFFICE, PAVILION

DOOR = "IfcDoor, location=Ground"
THROUGH_THE_DOORWAY = [1, 2.5, 1], [1, 0, 0]


@pytest.fixture(scope="module")
def office():
    return ifcsdf.load(OFFICE)


def test_a_door_is_opened_and_the_original_stays_shut(office):
    opened = office.moved(DOOR, angle=np.pi / 2, about=(4, 2, 0))
    assert opened.raycast(*THROUGH_THE_DOORWAY).distance == pytest.approx(6.8)
    assert office.raycast(*THROUGH_THE_DOORWAY).distance == pytest.approx(3)
    door = office.raycast(*THROUGH_THE_DOORWAY).element
    assert office.subset(door).elements[0].name == "Ground door"
    np.testing.assert_allclose(opened.bounds(door), [[3.1, 2, 0], [4, 2.04, 2.1]], atol=1e-9)
    assert opened.elements == office.elements


def test_a_subset_and_more_solids_keep_what_is_known(office):
    ball = ifcsdf.Element(ifcsdf.Sphere(0.5).placed((6, 2.5, 1)), name="ball")
    scene = office.subset("location=Ground", exclude="IfcDoor, IfcSlab").extended(ball)
    assert scene.values("material") == 4 * ["Concrete"] + 2 * ["Gypsum"] + [None]
    hit = scene.raycast(*THROUGH_THE_DOORWAY)
    assert (hit.distance, scene.elements[hit.element].name) == (pytest.approx(4.5), "ball")
    assert scene.storeys == office.storeys and scene.locate([1, 1, 4]).space == 2
    moved = scene.moved("Name=ball", (1, 0, 0)).elements[-1].solid
    assert ifcsdf.Scene(moved).signed_distance([7, 2.5, 1]) == pytest.approx(-0.5)


def test_each_element_may_have_a_motion_of_its_own():
    scene = ifcsdf.Scene([ifcsdf.Sphere(1)] * 3).moved([2, 0], [(5, 0, 0), (0, 7, 0)])
    centres = [scene.centroid(i) for i in range(3)]
    np.testing.assert_allclose(centres, [(0, 7, 0), (0, 0, 0), (5, 0, 0)], atol=1e-9)
    with pytest.raises(ifcsdf.Error, match="one matrix, or one for each"):
        scene.moved([0, 1, 2], np.zeros((2, 3)))
    with pytest.raises(ifcsdf.Error, match="only turn and shift"):
        scene.moved(0, np.diag([2, 2, 2, 1]))


@pytest.mark.parametrize("fuses", [False, True])
def test_a_pickle_keeps_every_change(office, fuses):
    scene = (office.fused() if fuses else office).moved(DOOR, angle=1, about=(4, 2, 0))
    scene = scene.extended(ifcsdf.load(PAVILION, include="IfcColumn")).subset(exclude="IfcSlab")
    scene = scene.extended(ifcsdf.Block((1, 1, 1))).moved(["IfcColumn", DOOR], (0.3, 0, 0.1))
    again = pickle.loads(pickle.dumps(scene))
    points = np.random.default_rng(1).uniform(-7, 8, (3000, 3))
    np.testing.assert_allclose(
        again.signed_distance(points), scene.signed_distance(points), atol=1e-9
    )
    assert again.is_fused == fuses and again.values("type") == scene.values("type")


def test_a_long_simulation_keeps_no_history_and_does_not_drift():
    scene = ifcsdf.Scene([ifcsdf.Block((1, 1, 1)).placed((500, 0, 0))]).moved(0)
    size, earlier = len(pickle.dumps(scene)), weakref.ref(scene)
    c, s = np.round([np.cos(0.3), np.sin(0.3)], 4)
    for _ in range(300):
        scene = scene.moved(0, [[c, -s, 0, 0], [s, c, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    gc.collect()
    assert earlier() is None and len(pickle.dumps(scene)) == size
    np.testing.assert_allclose(
        pickle.loads(pickle.dumps(scene)).bounds(), scene.bounds(), atol=1e-6
    )
    assert scene.volume(0) == pytest.approx(1)
