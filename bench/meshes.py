"""Triangle meshes of IFC files, for the peers."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from native import Array

CHORD_ERROR = 1e-3


@dataclass
class Mesh:
    vertices: Array
    triangles: Array

    @staticmethod
    def joined(parts: list["Mesh"]) -> "Mesh":
        starts = np.cumsum([0] + [len(part.vertices) for part in parts])
        triangles = [part.triangles + start for part, start in zip(parts, starts, strict=False)]
        return Mesh(np.concatenate([part.vertices for part in parts]), np.concatenate(triangles))

    def near_surface(self, count: int, noise: float = 0.02) -> Array:
        """Points spread evenly over the triangles, in random order, each moved a little."""
        random = np.random.default_rng(2)
        corners = self.vertices[self.triangles]
        sides = corners[:, 1:] - corners[:, :1]
        areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)
        chosen = np.repeat(np.arange(len(areas)), random.multinomial(count, areas / areas.sum()))
        a, b = np.sqrt(random.random((count, 1))), random.random((count, 1))
        points = corners[chosen, 0] + a * (1 - b) * sides[chosen, 0] + a * b * sides[chosen, 1]
        return (points + random.normal(0, noise, (count, 3)))[random.permutation(count)]


def ifcopenshell_iterator(
    path: Path, threads: int, entities: set[int], native: bool = False
) -> Any:
    import ifcopenshell
    import ifcopenshell.geom

    file = ifcopenshell.open(str(path))
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", not native)
    settings.set("mesher-linear-deflection", CHORD_ERROR)
    settings.set("no-normals", True)
    settings.set("apply-default-materials", False)
    if native:
        settings.set("iterator-output", ifcopenshell.ifcopenshell_wrapper.NATIVE)
    products = [file.by_id(entity) for entity in sorted(entities)]
    iterator = ifcopenshell.geom.iterator(settings, file, threads, include=products)
    iterator.kept_alive = file
    return iterator


def by_ifcopenshell(files: dict[Path, set[int]], threads: int) -> Mesh:
    parts = [
        Mesh(
            np.frombuffer(shape.geometry.verts_buffer, "f8").reshape(-1, 3),
            np.frombuffer(shape.geometry.faces_buffer, "i4").reshape(-1, 3),
        )
        for path, entities in files.items()
        for shape in ifcopenshell_iterator(path, threads, entities)
    ]
    return Mesh.joined(parts)


def by_ifclite(files: dict[Path, set[int]]) -> Mesh:
    import ifclite_geom

    parts = [
        Mesh(
            np.frombuffer(element["vertices"], "f8").reshape(-1, 3),
            np.frombuffer(element["faces"], "u4").reshape(-1, 3),
        )
        for path, entities in files.items()
        for entity, element in ifclite_geom.geometry_data_buffers(path.read_bytes())[
            "elements"
        ].items()
        if entity in entities
    ]
    return Mesh.joined(parts)
