"""A generated field of the five primitives: as IFC, as a mesh, and for POV-Ray."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from meshes import CHORD_ERROR, Mesh
from native import Array

KINDS = ("block", "sphere", "cylinder", "cone", "pyramid")
SPACING = 2.0


@dataclass
class Primitive:
    kind: str
    origin: Array
    axes: Array  # Rows are x, y and z.
    width: float
    height: float


def primitives(count: int) -> Iterator[Primitive]:
    """On a square grid, each turned and tilted at random, and clear of its neighbours."""
    random = np.random.default_rng(1)
    side = math.ceil(math.sqrt(count))
    z = np.c_[random.uniform(-0.4, 0.4, (count, 2)), np.ones(count)]
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    x = np.cross(np.c_[random.normal(size=(count, 2)), np.zeros(count)], z)
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    axes = np.stack([x, np.cross(z, x), z], axis=1)
    sizes = random.uniform([0.3, 0.4], [0.6, 1.1], (count, 2)).round(4).tolist()
    for i, kind in enumerate(random.integers(0, 5, count)):
        origin = np.array([i % side * SPACING, i // side * SPACING, 0.0])
        yield Primitive(KINDS[kind], origin, axes[i], *sizes[i])


def numbers(values: Array) -> str:
    return ",".join(f"{value:.9f}" for value in values.tolist())


HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('field.ifc','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#2=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
#3=IFCUNITASSIGNMENT((#1,#2));
#4=IFCCARTESIANPOINT((0.,0.,0.));
#5=IFCAXIS2PLACEMENT3D(#4,$,$);
#6=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-06,#5,$);
#7=IFCPROJECT('3000000000000000000000',$,'Field',$,$,$,$,(#6),#3);
"""


def write_ifc(path: Path, count: int) -> None:
    with path.open("w") as file:
        file.write(HEADER)
        for i, shape in enumerate(primitives(count)):
            n, w, h = 10 + 10 * i, shape.width, shape.height
            entity = {
                "block": f"IFCBLOCK(#5,{w},{w},{h})",
                "sphere": f"IFCSPHERE(#5,{w / 2})",
                "cylinder": f"IFCRIGHTCIRCULARCYLINDER(#5,{h},{w / 2})",
                "cone": f"IFCRIGHTCIRCULARCONE(#5,{h},{w / 2})",
                "pyramid": f"IFCRECTANGULARPYRAMID(#5,{w},{w},{h})",
            }[shape.kind]
            file.write(
                f"#{n}=IFCCARTESIANPOINT(({numbers(shape.origin)}));\n"
                f"#{n + 1}=IFCDIRECTION(({numbers(shape.axes[2])}));\n"
                f"#{n + 2}=IFCDIRECTION(({numbers(shape.axes[0])}));\n"
                f"#{n + 3}=IFCAXIS2PLACEMENT3D(#{n},#{n + 1},#{n + 2});\n"
                f"#{n + 4}=IFCLOCALPLACEMENT($,#{n + 3});\n"
                f"#{n + 5}={entity};\n"
                f"#{n + 6}=IFCCSGSOLID(#{n + 5});\n"
                f"#{n + 7}=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#{n + 6}));\n"
                f"#{n + 8}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n + 7}));\n"
                f"#{n + 9}=IFCBUILDINGELEMENTPROXY('{i:022}',$,$,$,$,#{n + 4},#{n + 8},$,$);\n"
            )
        file.write("ENDSEC;\nEND-ISO-10303-21;\n")


def lathe(meridian: list[tuple[float, float]], sides: int) -> Mesh:
    """Turns points (rho, z) about z; the first and the last are on the axis."""
    angles = (np.arange(sides) + 0.5) * 2 * math.pi / sides
    rho, z = np.array(meridian).T[:, :, None]
    rings = np.stack(np.broadcast_arrays(rho * np.cos(angles), rho * np.sin(angles), z), axis=-1)
    here = np.arange(len(meridian) * sides).reshape(-1, sides)
    beside = np.roll(here, -1, axis=1)
    lower = np.stack([here[1:-1], beside[1:-1], beside[2:]], axis=-1)
    upper = np.stack([here[:-2], beside[1:-1], here[1:-1]], axis=-1)
    return Mesh(rings.reshape(-1, 3), np.concatenate([lower, upper]).reshape(-1, 3))


def mesh_of(shape: Primitive) -> Mesh:
    radius, height = shape.width / 2, shape.height
    sides = math.ceil(math.pi / math.acos(1 - CHORD_ERROR / radius))
    if shape.kind in ("block", "pyramid"):
        radius, sides = radius * math.sqrt(2), 4
    if shape.kind == "sphere":
        steps = np.linspace(0, math.pi, math.ceil(sides / 2) + 1)
        meridian = [(radius * math.sin(a), -radius * math.cos(a)) for a in steps]
    else:
        rim = [(radius, height)] if shape.kind in ("block", "cylinder") else []
        meridian = [(0, 0), (radius, 0), *rim, (0, height)]
    mesh = lathe(meridian, sides)
    shift = [shape.width / 2, shape.width / 2, 0] if shape.kind == "block" else [0, 0, 0]
    return Mesh((mesh.vertices + shift) @ shape.axes + shape.origin, mesh.triangles)


def mesh(count: int) -> Mesh:
    return Mesh.joined([mesh_of(shape) for shape in primitives(count)])


def povray_objects(count: int) -> Iterator[str]:
    """Each with one of the textures Flat, Ball and Drum."""
    for shape in primitives(count):
        w, h = shape.width, shape.height
        unit, skin, scale = {
            "block": ("box { 0, 1", "Flat", (w, h, w)),
            "sphere": ("sphere { 0, 0.5", "Ball", (w, w, w)),
            "cylinder": ("cylinder { 0, y, 0.5", "Drum", (w, h, w)),
            "cone": ("cone { 0, 0.5, y, 0", "Drum", (w, h, w)),
            "pyramid": ("object { Pyramid", "Flat", (w, h, w)),
        }[shape.kind]
        # POV-Ray's y is up, so y and z change places.
        frame = np.vstack([shape.axes[[0, 2, 1]], shape.origin])[:, [0, 2, 1]]
        sizes = numbers(np.array(scale))
        yield f"{unit} texture {{ {skin} }} scale <{sizes}> matrix <{numbers(frame.ravel())}> }}\n"
