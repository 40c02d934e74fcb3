"""Grids, maps, meshes and sections, as other people's readers open them."""

import math
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import nrrd
import numpy as np
import pytest
import svgelements
import trimesh
import yaml
from PIL import Image

import ifcsdf
from support import PAVILION, run

# The pavilion's column A1 has its axis at (-6.1, -2.7), and a radius of 0.16.
AROUND_COLUMN = "--bounds=-6.5,-3,1:-5.7,-2.4,1.4"


def two_blocks_and_a_column(origin=(0, 0, 0)):
    """A slab of 3 x 2 x 0.5 in two pieces that overlap, and a column that stands 2 above it."""
    solids = [
        ifcsdf.Block((2, 2, 0.5)),
        ifcsdf.Block((2, 2, 0.5)).placed((1, 0, 0)),
        ifcsdf.Cylinder(0.3, 2.2).placed((1.5, 1, 0.3)),
    ]
    return ifcsdf.Scene([solid.placed(origin) for solid in solids]).fused()


VOLUME = 3 + math.pi * 0.09 * 2
COLUMN_AREA = math.pi * 0.6 * 2


def test_a_grid_opens_in_numpy_and_in_pynrrd():
    said = run("grid", PAVILION, "-o", "a.npy", "--spacing=0.1", AROUND_COLUMN, "--fuse").stderr
    run("grid", PAVILION, "-o", "a.nrrd", "--spacing=0.1", AROUND_COLUMN, "--fuse")
    assert "9 x 7 x 5 points, 0.1 m apart, from -6.500000, -3.000000, 1.000000" in said
    distance, header = nrrd.read("a.nrrd")
    assert (distance == np.load("a.npy")).all()
    places = (
        header["space origin"]
        + np.moveaxis(np.indices((9, 7, 5)), 0, -1) @ header["space directions"]
    )
    expected = np.hypot(places[..., 0] + 6.1, places[..., 1] + 2.7) - 0.16
    assert distance == pytest.approx(expected, abs=1e-5)


def test_a_map_reads_as_ros_reads_it():
    name = 'map: "one" #1.yaml'
    run("grid", PAVILION, "-o", name, "--spacing=0.01", "--heights=1,1.5", AROUND_COLUMN)
    facts = yaml.safe_load(Path(name).read_text())
    darkness = (255 - np.array(Image.open(facts["image"]))) / 255
    assert facts["negate"] == 0
    assert ((darkness > facts["occupied_thresh"]) | (darkness < facts["free_thresh"])).all()
    rows, columns = np.nonzero(darkness[::-1] > facts["occupied_thresh"])
    centres = facts["origin"][:2] + facts["resolution"] * (np.column_stack([columns, rows]) + 0.5)
    assert centres.mean(axis=0) == pytest.approx([-6.1, -2.7], abs=1e-4)
    assert math.pi * 16**2 < len(centres) < math.pi * 17.5**2


def test_python_writes_the_same_files_as_the_command(pavilion):
    bounds = [[-6.5, -3, 1], [-5.7, -2.4, 1.4]]
    Path("own").mkdir()
    pavilion.distance_grid(0.1, bounds).write("own/a.nrrd")
    run("grid", PAVILION, "-o", "a.nrrd", "--spacing=0.1", AROUND_COLUMN)
    pavilion.occupancy_map(0.1, (0.5, 2)).write("own/a.yaml")
    run("grid", PAVILION, "-o", "a.yaml", "--spacing=0.1", "--heights=0.5,2")
    pavilion.fused().level_set(cell=0.1, offset=0.2).write("own/a.glb")
    run("mesh", PAVILION, "-o", "a.glb", "--cell=0.1", "--offset=0.2", "--fuse")
    pavilion.write_section(pavilion.section("z=1.2"), "own/a.svg")
    run("section", PAVILION, "-o", "a.svg", "--plane=z=1.2")
    for name in ("a.nrrd", "a.yaml", "a.pgm", "a.glb", "a.svg"):
        assert Path("own", name).read_bytes() == Path(name).read_bytes(), name


@pytest.mark.parametrize("extension", ["glb", "obj", "stl", "ply"])
@pytest.mark.parametrize("origin", [(0, 0, 0), (5e5, 6e6, 100)])
def test_a_mesh_is_closed_and_has_the_fused_volume(extension, origin):
    scene = two_blocks_and_a_column(origin)
    assert scene.volume() == pytest.approx(VOLUME, abs=1e-5)
    shift = scene.level_set(cell=0.02).write(f"a.{extension}")
    assert shift.any() == (extension == "stl" and any(origin))
    mesh = trimesh.load(f"a.{extension}", force="mesh")
    places = mesh.vertices[:, [0, 2, 1]] * [1, -1, 1] if extension == "glb" else mesh.vertices
    mesh = trimesh.Trimesh(places + shift - origin, mesh.faces)
    assert mesh.is_watertight and mesh.is_winding_consistent and mesh.euler_number == 2
    assert mesh.bounds.ravel() == pytest.approx([0, 0, 0, 3, 2, 2.5], abs=1e-3)
    # Flat faces are exact, and the column is right to half a cell.
    assert mesh.volume == pytest.approx(VOLUME, abs=COLUMN_AREA * 0.01)
    assert len(mesh.faces) < 1000


@pytest.mark.filterwarnings("ignore::ifcsdf.ModelWarning")
def test_the_mesh_of_a_building_is_closed_and_names_what_it_lost(pavilion):
    said = run("mesh", PAVILION, "-o", "a.stl", "--cell=0.05", "--fuse").stderr
    mesh = trimesh.load("a.stl")
    assert mesh.is_watertight and mesh.is_winding_consistent
    assert mesh.volume == pytest.approx(pavilion.volume(), rel=0.01)
    with pytest.warns(ifcsdf.ModelWarning, match="thinner than a cell of 0.05 m"):
        losses = pavilion.fused().level_set(cell=0.05).losses
    assert f"thinner than a cell in {len(losses)} element" in said
    assert pavilion.elements[next(iter(losses))].id in said


def column_of(scene):
    return next(element for element in scene.elements if element.name.endswith("A1"))


def test_a_section_opens_in_ezdxf_with_its_arcs(pavilion):
    run("section", PAVILION, "-o", "a.dxf", "--plane=z=1.2")
    drawing = ezdxf.readfile("a.dxf")
    assert not drawing.audit().has_errors and drawing.header["$INSUNITS"] == 6
    assert all(line.is_closed for line in drawing.modelspace())
    column = column_of(pavilion)
    (outline,) = (
        line for line in drawing.modelspace() if line.get_xdata("IFCSDF")[0].value == column.id
    )
    assert outline.dxf.layer == "IfcColumn"
    arcs = list(outline.virtual_entities())
    assert [arc.dxftype() for arc in arcs] == ["ARC", "ARC"]
    for arc in arcs:
        assert [*arc.dxf.center, arc.dxf.radius] == pytest.approx([-6.1, -2.7, 0, 0.16], abs=1e-6)
    assert sum((arc.dxf.end_angle - arc.dxf.start_angle) % 360 for arc in arcs) == pytest.approx(
        360
    )


def test_a_section_opens_in_svgelements_at_true_scale(pavilion):
    run("section", PAVILION, "-o", "a.svg", "--plane=z=1.2")
    # With 25.4 pixels to the inch, a pixel is a millimetre.
    paths = [
        each
        for each in svgelements.SVG.parse("a.svg", ppi=25.4).elements()
        if isinstance(each, svgelements.Path)
    ]
    (column,) = (path for path in paths if path.values["data-global-id"] == column_of(pavilion).id)
    assert {type(segment) for segment in column[1:-1]} == {svgelements.Arc}
    assert isinstance(column[-1], svgelements.Close)
    assert column.length() == pytest.approx(math.pi * 320, rel=1e-4)
    left, top, right, bottom = column.bbox()
    corner = [float(x) for x in ElementTree.parse("a.svg").getroot().get("viewBox").split()[:2]]
    middle = np.array([left + right, top + bottom]) / 2000 + corner
    assert middle == pytest.approx([-6.1, 2.7], abs=1e-4)


def test_a_fused_section_is_one_outline():
    scene = two_blocks_and_a_column()
    section = scene.section("y=1")
    ((elements, (outline,), lines),) = section.cuts
    assert elements == (0, 1, 2) and not lines and len(outline) == 9
    assert section.frame @ [2, 0.5, 0, 1] == pytest.approx([2, 1, 0.5, 1])
    scene.write_section(section, "a.dxf")
    (line,) = ezdxf.readfile("a.dxf").modelspace()
    x, y, _ = np.array([vertex.dxf.location for vertex in line.vertices]).T
    assert (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 == pytest.approx(1.5 + 1.2, abs=1e-5)


def test_names_stay_text_in_a_section():
    name = '</title><script>\n0\nEOF\n"é^J'
    scene = ifcsdf.Scene([ifcsdf.Element(ifcsdf.Block((1, 1, 1)), name, name, name)])
    for path in ("a.svg", "a.dxf"):
        scene.write_section(scene.section(), path)
    (group,) = ElementTree.parse("a.svg").getroot()
    assert group[0].text == group.get("data-global-id") == name.replace("\n", " ")
    (line,) = ezdxf.readfile("a.dxf").modelspace()
    assert ezdxf.decode_dxf_unicode(line.get_xdata("IFCSDF")[2].value) == name.replace("\n", "?")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("grid -o a.npy --spacing=1e-4", "--spacing: at 0.0001 m the grid would take"),
        ("mesh -o a.stl --cell=5e-5", "m would fit"),
        ("grid -o a.yaml --spacing=1", "--heights: a map needs them"),
        ("grid -o a.npy --spacing=1 --heights=0,1", "a.npy must end in .yaml"),
        ("grid -o a.yaml --spacing=1 --heights=1,0", "with the lower first"),
        ("grid -o a.npy --spacing=1 --bounds=1,1,1:0,0,0", "with the least first"),
        ("grid -o a.npy", "--spacing is required"),
        ("mesh -o a.step", "must end in one of .glb, .obj, .stl, .ply"),
        ("section -o a.png", "must end in one of .svg, .dxf"),
        ("section -o a.svg --plane=storey:Attic", "--plane: no storey is called"),
    ],
)
def test_a_bad_request_is_refused_and_writes_nothing(words, message):
    assert message in run(*words.split(), PAVILION, status=2).stderr
    assert not list(Path().iterdir())
