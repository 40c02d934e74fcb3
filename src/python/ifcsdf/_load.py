"""IFC files."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol

from numpy.typing import ArrayLike

from ._arrays import Progress, columns
from ._checks import PICKLE_FORMAT, check_choice
from ._core import Error
from ._scene import Scene
from ._table import texts
from ._warnings import ModelWarning, warn_each


class IfcFile(Protocol):
    """An `ifcopenshell.file`."""

    def to_string(self) -> str: ...


Source = str | os.PathLike[str] | bytes | IfcFile


def load(
    source: Source | list[Any] | tuple[Source, ...],
    *,
    include: str | Iterable[str] = (),
    exclude: str | Iterable[str] = (),
    pyramid_origin: Literal["centre", "corner"] = "centre",
    facet_tolerance: float = 1e-4,
    curve_radius: float = 0,
    textures: bool = True,
    strict: bool = False,
    place: Mapping[Any, ArrayLike] | None = None,
    progress: Progress = None,
) -> Scene:
    """Reads an .ifc, .ifczip or .ifc.gz file from a path, its bytes, or an `ifcopenshell.file`.

    A list of those makes one scene, in which each element knows its `file`.

    Args:
        include: Only these. Each is a filter, as for `Scene.select`. By default, every physical
            element.
        exclude: Not these.
        pyramid_origin: Where a pyramid's placement is on its base. IfcOpenShell says "corner".
        facet_tolerance: For geometry with no closed form, which is marked "approximate".
        curve_radius: If positive, curve representations become tubes.
        textures: Whether to read the images that styles name.
        strict: Whether elements that are partial or skipped raise `Error`, not `ModelWarning`.
            It builds every solid first, as `Scene.build` does.
        place: For a file's path, its name or its index in the list: a rigid 4 x 4 matrix from that
            file's metres to the scene's frame. It takes the place of the file's map conversion.
        progress: Hears the share that is read, from 0 to 1. What it raises stops the call.

    Raises:
        OSError: The file cannot be read.
        Error: It is no IFC file, or it is damaged.
    """
    check_choice("pyramid_origin", pyramid_origin, ("centre", "corner"))
    if isinstance(source, list | tuple):
        files = [_read(each, f"model {number}") for number, each in enumerate(source, 1)]
    else:
        files = [_read(source, "model")]
    scene = Scene.__new__(Scene)
    scene._open(
        {
            "format": PICKLE_FORMAT,
            "files": files,
            "include": texts(include),
            "exclude": texts(exclude),
            "pyramid_origin": pyramid_origin,
            "facet_tolerance": float(facet_tolerance),
            "curve_radius": float(curve_radius),
            "textures": bool(textures),
            "place": [
                (_name_in(files, key), columns(matrix, "place"))
                for key, matrix in (place or {}).items()
            ],
        },
        progress,
    )
    if strict:
        scene._model.build_solids()
    notes: list[str] = scene._model.facts()["warnings"]
    if lacking := [
        element for element in scene.elements if element.status in ("partial", "skipped")
    ]:
        first = lacking[0]
        notes.append(
            f"{first.file}: {len(lacking)} of {len(scene.elements)} elements are partial or "
            f"skipped, such as {first.ifc_class} {first.id!r}: {'; '.join(first.problems)}"
        )
        if strict:
            raise Error(notes[-1])
    warn_each(notes, ModelWarning, 2)
    return scene


def _name_in(files: list[tuple[bytes, str]], key: int | str | os.PathLike[str]) -> str:
    if isinstance(key, int):
        return files[key][1]
    path = os.path.abspath(key)
    return path if any(path == name for _, name in files) else os.fspath(key)


def _read(source: object, name: str) -> tuple[bytes, str]:
    """The file's bytes, and the path that names it and locates its textures."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return file.read(), os.path.abspath(source)
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source), name
    if hasattr(source, "to_string"):
        return source.to_string().encode(), name
    raise TypeError(f"expected a path, bytes or an ifcopenshell.file, not {type(source).__name__}")
