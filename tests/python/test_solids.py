"""Revolutions, swept disks, shells, areas and crossings, against closed forms."""

import math
import pickle

import numpy as np
import pytest

import ifcsdf
from ifcsdf import Block, Circle, Cylinder, Revolution, Scene, Shell, Sphere, SweptDisk

ACCURACY = 1e-5
POINTS = np.random.default_rng(0).uniform(-4, 4, (500, 3))
X, Y, Z = POINTS.T

CUBE = [(x, y, z) for z in (0, 1) for y in (0, 1) for x in (0, 1)]
SQUARES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


def box_distance(*beyond):
    """To a box in any dimension, from how far a point is beyond each pair of its sides."""
    return np.linalg.norm(np.maximum(beyond, 0), axis=0) + np.minimum(np.max(beyond, axis=0), 0)


def assert_distances(solid, expected, points=POINTS):
    for copy in (solid, pickle.loads(pickle.dumps(solid))):
        np.testing.assert_allclose(Scene(copy).signed_distance(points), expected, atol=ACCURACY)


def disc(radius, x):
    return [Circle(radius, centre=(x, 0, 0)).trimmed(0, 0)]


def test_a_revolved_disc_is_a_torus():
    from_ring = np.hypot(np.hypot(X - 1, Z) - 2, Y)
    assert_distances(Revolution(disc(1, 3), (1, 0), (0, 1)), from_ring - 1)
    hollow = Revolution(disc(1, 3), (1, 0), (0, 1), voids=[disc(0.5, 3)])
    assert_distances(hollow, abs(from_ring - 0.75) - 0.25)


def test_a_part_of_a_turn_runs_counter_clockwise():
    quarter = Scene(Revolution([(1, 0), (2, 0), (2, 1), (1, 1)], (0, 0), (0, 1), math.pi / 2))
    np.testing.assert_allclose(quarter.bounds(), [[0, 0, -2], [2, 1, 0]], atol=ACCURACY)
    # By Pappus: the perimeter times the path of its centroid, and the two ends.
    assert quarter.area(0) == pytest.approx(4 * 1.5 * math.pi / 2 + 2, rel=1e-5)


def test_swept_disks():
    pipe = SweptDisk([(0, 0, -2), (0, 0, 2)], 1.5, inner_radius=0.5)
    assert_distances(pipe, box_distance(abs(np.hypot(X, Y) - 1) - 0.5, abs(Z) - 2))
    ring = SweptDisk([Circle(2).trimmed(0, 0)], 0.5)
    assert_distances(ring, np.hypot(np.hypot(X, Y) - 2, Z) - 0.5)
    # No line closes a directrix, so the mouth of this U stays open.
    bend = SweptDisk([(2, -3, 0), Circle(2).trimmed(0, math.pi), (-2, -3, 0)], 0.5)
    assert_distances(bend, [1.5, -0.5, 1], [(0, -3, 0), (0, 2, 0), (2, -4, 0)])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "faces",
    [
        SQUARES,
        np.array(SQUARES, np.uint8),
        np.array(SQUARES)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3),
        [(0, 2, 3), (0, 3, 1), *SQUARES[1:]],
    ],
)
def test_a_shell_is_what_its_faces_enclose(faces):
    cube = Shell(4 * np.array(CUBE, "f4") - 2, faces)
    assert_distances(cube, box_distance(*(abs(POINTS.T) - 2)))


def test_an_open_shell_with_a_hole_is_a_surface():
    corners = [(0, 0), (4, 0), (4, 4), (0, 4), (1, 1), (1, 3), (3, 3), (3, 1)]
    with pytest.warns(ifcsdf.ModelWarning):
        frame = Shell([(x, y, 0) for x, y in corners], [[(0, 1, 2, 3), (4, 5, 6, 7)]])
    assert_distances(frame, [1, 2, 2], [(2, 2, 0), (0.5, 2, 2), (0.5, 2, -2)])
    assert Scene(frame).area(0) == pytest.approx(12)


@pytest.mark.parametrize(
    ("make", "error", "text"),
    [
        (lambda: Revolution(disc(1, 2), (0, 0), (0, 0)), ifcsdf.Error, "axis"),
        (lambda: Revolution(disc(1, 2), (0, 0), (0, 1, 0)), ValueError, "axis_direction"),
        (lambda: Revolution(disc(1, 2), (0, 0), (0, 1), math.nan), ifcsdf.Error, "angle"),
        (lambda: SweptDisk([(0, 0, 0)], 1), ifcsdf.Error, "no length"),
        (lambda: SweptDisk([], 1), ifcsdf.Error, "no length"),
        (lambda: SweptDisk([(0, 0), (1, 0)], 1), ValueError, "corner"),
        (lambda: SweptDisk([(0, 0, 0), (1, 0, 0)], 1, 2), ifcsdf.Error, "inner radius"),
        (lambda: Shell(CUBE, [(0, 1, 8)]), ValueError, "0 to 7"),
        (lambda: Shell(CUBE, [(0, 1, -1)]), ValueError, "0 to 7"),
        (lambda: Shell(CUBE, [(0, 1, 2.5)]), TypeError, "whole numbers"),
        (lambda: Shell(CUBE, [(0, 1)]), ValueError, "three corners"),
        (lambda: Shell(CUBE, []), ValueError, "needs faces"),
        (lambda: Shell(np.full((8, 3), np.nan), SQUARES), ifcsdf.Error, "not finite"),
    ],
)
def test_what_is_no_solid_is_refused(make, error, text):
    with pytest.raises(error, match=text):
        make()


def test_areas():
    scene = Scene([Block((1, 2, 3)), Sphere(2), Cylinder(1, 2)])
    areas = [scene.area(i) for i in (0, 1, -1)]
    assert areas == pytest.approx([22, 16 * math.pi, 6 * math.pi], rel=1e-4)
    with pytest.raises(IndexError):
        scene.area(3)


@pytest.mark.parametrize("method", ["exact", "march"])
def test_crossings_come_ray_by_ray_and_nearest_first(method):
    scene = Scene([Sphere(1).placed((5, 0, 0)), Sphere(2) - Sphere(1)])
    directions = [[(0, 1, 0), (3, 0, 0)], [(0, 0, 0), (1, 0, 0)]]
    found = scene.crossings((-3, 0, 0), directions, method=method, max_distance=8)
    assert found.ray.tolist() == [1] * 5 + [3] * 5
    assert found.distance == pytest.approx([1, 2, 4, 5, 7] * 2, abs=1e-4)
    assert found.element.tolist() == [1, 1, 1, 1, 0] * 2
    assert found.entering.tolist() == [True, False, True, False, True] * 2
    assert found.normal[:, 0] == pytest.approx([-1, 1, -1, 1, -1] * 2, abs=1e-4)


def test_crossings_of_no_rays_and_of_several_batches():
    ball = Scene(Sphere(1))
    for origins in (np.empty((0, 3)), (5, 5, 5)):
        assert ball.crossings(origins, (1, 0, 0)).normal.shape == (0, 3)
    heights = np.linspace(-0.9, 0.9, 140_000)
    found = ball.crossings(np.outer(heights, (0, 0, 1)), (1, 0, 0))
    assert (found.ray == np.arange(len(heights))).all()
    np.testing.assert_allclose(found.distance, np.sqrt(1 - heights**2), atol=ACCURACY)
