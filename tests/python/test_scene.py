"""The Python API, against closed forms."""

import copy
import math
import pickle
import re
import signal
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ifcopenshell
import numpy as np
import pytest
from PIL import Image

import ifcsdf
from ifcsdf import Block, Circle, Cone, Cylinder, Element, Extrusion, Pyramid, Scene, Sphere, State
from support import AT_COLUMN, COLUMN_DISTANCES, PAVILION

ACCURACY = 1e-5


@pytest.fixture(scope="module")
def ball():
    return Scene(Sphere(1))


@pytest.mark.parametrize("read", [str, Path, Path.read_bytes, ifcopenshell.open])
def test_a_model_loads_from_a_path_bytes_or_ifcopenshell(read):
    scene = ifcsdf.load(read(PAVILION), textures=False)
    found = scene.classify(AT_COLUMN)
    assert found.distance == pytest.approx(COLUMN_DISTANCES, abs=ACCURACY)
    assert found.state.tolist() == [State.ON, State.INSIDE, State.OUTSIDE]
    assert {scene.elements[i].name for i in found.element} == {"Column A1"}
    assert scene.bounds(found.element[0])[:, 2] == pytest.approx([0, 3])
    assert (scene.schema, scene.length_unit, scene.storeys) == ("IFC4", 1, (("Ground", 0),))


def test_bad_models_raise_what_a_user_expects():
    with pytest.raises(FileNotFoundError, match="absent.ifc"):
        ifcsdf.load("absent.ifc")
    with pytest.raises(ifcsdf.Error, match="truncated"):
        ifcsdf.load(PAVILION.read_bytes()[:5000])
    with pytest.raises(TypeError):
        ifcsdf.load(5)
    broken = PAVILION.read_bytes().replace(b"IFCSPHERE(", b"IFCNOTHING(")
    with pytest.warns(ifcsdf.ModelWarning, match="partial or skipped"):
        assert "skipped" in {
            element.status for element in ifcsdf.load(broken, textures=False).elements
        }
    with pytest.raises(ifcsdf.Error, match="partial or skipped"):
        ifcsdf.load(broken, textures=False, strict=True)


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (
            lambda scene: scene.classify(np.zeros((3, 2))),
            ValueError,
            r"\(\.\.\., 3\), not \(3, 2\)",
        ),
        (lambda scene: scene.classify(np.zeros(3, complex)), TypeError, "complex"),
        (lambda scene: scene.classify([0, 0, 0], tolerance=-1), ValueError, "tolerance"),
        (lambda scene: scene.raycast(np.ones((2, 3)), np.ones((3, 3))), ValueError, "broadcast"),
        (lambda scene: scene.raycast([0, 0, 0], [1, 0, 0], method="guess"), ValueError, "method"),
        (lambda scene: scene.render(size=(0, 5)), ValueError, "size"),
        (lambda scene: scene.render(view="inside"), ValueError, "view"),
        (lambda scene: scene.render(view="top", eye=(5, 5, 5)), ValueError, "view"),
        (lambda scene: ifcsdf.classify_file(scene, "a.csv", decimal=":"), ValueError, "decimal"),
        (lambda scene: scene.render(samples="many"), TypeError, "samples"),
        (lambda scene: scene.render(colour="red"), TypeError, "colour"),
        (lambda scene: scene.render(texture="absent.png"), FileNotFoundError, "absent.png"),
        (lambda scene: scene.bounds(1), IndexError, "range"),
        (lambda scene: ifcsdf.classify_file(scene, "absent.las"), FileNotFoundError, "absent.las"),
        (lambda scene: scene.report([0, 0, 1]).write("a.doc"), ValueError, "html"),
        (lambda scene: Sphere(-1), ValueError, "(?i)radius"),
    ],
)
def test_bad_arguments_are_named(ball, call, error, text):
    with pytest.raises(error, match=text):
        call(ball)


def packed(points):
    table = np.zeros(points.shape[:-1], [("flag", "u1"), ("xyz", "f8", 3)])
    table["xyz"] = points
    return table["xyz"]


@pytest.mark.parametrize(
    "arrange",
    [
        np.asfortranarray,
        packed,
        lambda p: p.astype("f4"),
        lambda p: p.astype(">f8"),
        lambda p: p.astype(int),
        lambda p: p[0, ::-2, ::-1],
        lambda p: p[0, 0],
        lambda p: p[:0],
        lambda p: p.tolist(),
        lambda p: np.broadcast_to(p[0, 0], (7, 3)),
    ],
)
def test_any_shape_type_and_strides(ball, arrange):
    points = arrange(np.random.default_rng(0).normal(size=(4, 5, 3)))
    expected = np.linalg.norm(np.asarray(points, float), axis=-1) - 1
    found = ball.signed_distance(points)
    assert found.shape == expected.shape
    np.testing.assert_allclose(found, expected, atol=ACCURACY)


def test_strided_floats_are_not_copied(ball):
    points = np.ones((1_000_000, 6), "f4")[:, ::2]
    tracemalloc.start()
    assert not ball.contains(points).any()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * len(points)


def test_queries_on_a_sphere(ball):
    found = ball.classify([[0, 0, 9], [np.nan, 0, 0]], max_distance=1)
    assert (found.state.tolist(), found.element.tolist()) == (
        [State.FAR, State.INVALID],
        [ifcsdf.NO_ELEMENT] * 2,
    )
    assert ball.contains([[0, 0, 0.9], [0, 0, 1.1]]).tolist() == [True, False]
    nearest = ball.nearest([3, 0, 4])
    assert [*nearest.point, *nearest.normal, nearest.distance] == pytest.approx(
        [0.6, 0, 0.8, 0.6, 0, 0.8, 4], abs=ACCURACY
    )
    hits = ball.raycast([0, -3, 0], [[0, 2, 0], [1, 0, 0], [0, 0, 0]])
    assert hits.distance == pytest.approx([2, np.inf, np.nan], nan_ok=True)
    assert [*hits.normal[0], *hits.uv[0], hits.element[0], hits.entering[0]] == pytest.approx(
        [0, -1, 0, 0.5, 0.5, 0, 1]
    )
    assert ball.occluded([[0, -3, 0], [0, -5, 0]], [0, 1, 0], max_distance=3).tolist() == [
        True,
        False,
    ]
    grid = ball.distance_grid(0.5, [[0, 0, 0], [1, 0.4, 2]])
    cells = np.stack(np.indices((3, 2, 5)), axis=-1)
    np.testing.assert_allclose(
        grid.distance, np.linalg.norm(0.5 * cells, axis=-1) - 1, atol=ACCURACY
    )


HALF_DISC = Extrusion(
    [Circle(2).trimmed(0, math.pi)],
    (0, 0, 9),
    voids=[[(-0.2, 0.3), (0.2, 0.3), (0.2, 0.7), (-0.2, 0.7)]],
)


@pytest.mark.parametrize(
    ("solid", "point", "distance"),
    [
        (
            Block((1, 1, 1)) - Block((1.5, 1.5, 3)).placed((0.5, 0.5, -1)),
            (1.5, 1.5, 0.5),
            math.sqrt(1.25),
        ),
        (Block((1, 1, 1)) | Block((1, 1, 1)).placed((1, 0, 0)), (1, 0.5, 0.5), -0.5),
        (Sphere(1) & Block((2, 2, 2)), (0.2, 0.2, -1), 1),
        (Cylinder(2, 3) - Cone(1, 1), (0, 0, 0), math.sqrt(0.5)),
        (Cylinder(1, 3).placed(axis=(1, 0, 0)), (5, 0, 0), 2),
        (Pyramid((2, 4), 1), (0, 3, 0), 1),
        (
            Block((1, 1, 1)).transformed([[2, 0, 0, 5], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]),
            (8, 0, 0),
            1,
        ),
        (HALF_DISC, (3, 4, 5), 3),
        (HALF_DISC, (0, 0.5, 5), 0.2),
    ],
)
def test_solids_built_in_code_and_their_pickles(solid, point, distance):
    for scene in (
        Scene(solid),
        Scene(copy.deepcopy(solid)),
        pickle.loads(pickle.dumps(Scene(solid))),
    ):
        assert scene.signed_distance(point) == pytest.approx(distance, abs=ACCURACY)


def test_a_circle_and_its_arcs():
    circle = Circle(2, centre=(1, 0, 0), axis=(0, -1, 0))
    assert circle.point(math.pi / 2) == pytest.approx([1, 0, 2])
    assert circle.tangent([0])[0] == pytest.approx([0, 0, 1])
    assert circle.parameter([1, 5, -1]) == pytest.approx(1.5 * math.pi)
    assert (circle.implicit([4, 7, 0]), circle.distance([6, 4, 0])) == pytest.approx((5, 5))
    assert circle.nearest([6, 4, 0]) == pytest.approx([3, 0, 0])
    arc = circle.trimmed(0, math.pi / 2, clockwise=True)
    assert (arc.length, arc.point(2 / 3)[0]) == pytest.approx((3 * math.pi, -1))


def test_pictures():
    scene = Scene([Element(Block((2, 2, 1)), colour=(1, 0, 0))])
    camera = {
        "size": (9, 5),
        "eye": (1, 1, 4),
        "target": (1, 1, 0),
        "up": (0, 1, 0),
        "ortho": 4,
        "shading": "flat",
    }
    image = scene.render(**camera, background="#0000ff")
    assert (image.shape, image.dtype, image[2, 4].tolist(), image[0, 0].tolist()) == (
        (5, 9, 3),
        "u1",
        [255, 0, 0],
        [0, 0, 255],
    )
    assert scene.render(**camera, background="transparent")[0, 0, 3] == 0
    picture = scene.picture(**camera, section=((0, 0, 0.5), (0, 0, 1)))
    assert (picture.depth[2, 4], picture.element[2, 4], picture.element[0, 0]) == pytest.approx(
        (3.5, 0, -1), abs=1e-3
    )
    fitted = scene.picture(size=(50, 50), view="top", ortho="fit")
    assert (fitted.element[[0, 3, 46, 49], 25] == [-1, 0, 0, -1]).all()
    assert scene.slice("z=0.5", size=(320, 240)).shape == (240, 320, 3)
    ifcsdf.write_png("a.png", image)
    assert (np.array(Image.open("a.png")) == image).all()


def test_threads_share_a_scene(pavilion, as_built_scan):
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(pavilion.signed_distance, [as_built_scan] * 4)
    assert all((other == first).all() for other in others)


@pytest.mark.parametrize(
    "endless",
    [
        lambda scene: scene.contains(np.broadcast_to([0.0, 0, 1], (10**9, 3))),
        lambda scene: scene.report(np.broadcast_to([0.0, 0, 1], (10**11, 3))),
        lambda scene: scene.distance_grid(0.02),
        lambda scene: scene.render(size=(4000, 4000), samples=64),
    ],
)
def test_ctrl_c_stops_a_query_that_would_take_long(pavilion, endless):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            endless(pavilion)
    finally:
        signal.signal(signal.SIGALRM, before)


def test_a_warning_cannot_command_the_terminal():
    text = re.sub(r"=IFC(\w+)\('", r"=IFC\1('\\X\\1B[2J", PAVILION.read_text())
    with pytest.warns(ifcsdf.ModelWarning, match=r"\[2J") as heard:
        ifcsdf.load(text.replace("IFCSPHERE(", "IFCNOTHING(").encode(), textures=False)
    assert all(str(warning.message).isprintable() for warning in heard)


@pytest.mark.parametrize("count", [0, 1, 140_001])
def test_each_field_of_the_hits_is_a_contiguous_array_of_its_own(ball, count):
    directions = np.random.default_rng(1).normal(size=(count, 3))
    hits = ball.raycast([0, 0, 0], directions)
    unit = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    assert all(field.flags.c_contiguous and len(field) == count for field in hits)
    np.testing.assert_allclose(hits.distance, 1, atol=1e-9)
    np.testing.assert_allclose(hits.normal, unit, atol=1e-9)
    np.testing.assert_allclose(hits.uv[:, 1], np.arccos(-unit[:, 2]) / np.pi, atol=1e-9)
    assert (hits.element == 0).all()
    assert not hits.entering.any()
