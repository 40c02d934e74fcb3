"""Exact distances, rays and pictures of IFC building models.

Lengths are metres, angles are radians, and z is up. Start with `load`, or build a `Scene` from
solids.
"""

from . import _core
from ._align import Alignment, align
from ._core import Error
from ._curves import Arc, Circle
from ._elements import Element, Storey
from ._extract import Cut, Grid, OccupancyMap, Section, TriangleMesh
from ._files import FileOptions, classify_file, explain_file
from ._inspection import AsBuilt, BuiltCounts, Defect, Inspection, ScanQuality, Summary, Unmodelled
from ._load import load
from ._pairs import Clash, Proximity
from ._pictures import RenderOptions, write_png
from ._report import Deviations, Finding, ReportOptions
from ._results import (
    NO_ELEMENT,
    Crossings,
    Hits,
    Labels,
    Locations,
    Nearest,
    Picture,
    Scan,
    State,
)
from ._scene import Report, Scene
from ._solids import (
    Block,
    Cone,
    Cylinder,
    Extrusion,
    Pyramid,
    Revolution,
    Shell,
    Solid,
    Sphere,
    SweptDisk,
)
from ._table import Table
from ._threads import set_thread_limit
from ._warnings import ModelWarning, PointFileWarning

__version__: str = _core.version

__all__ = [
    "NO_ELEMENT",
    "Alignment",
    "BuiltCounts",
    "Defect",
    "ScanQuality",
    "Summary",
    "Arc",
    "AsBuilt",
    "Block",
    "Circle",
    "Clash",
    "Cone",
    "Crossings",
    "Cut",
    "Cylinder",
    "Deviations",
    "Element",
    "Error",
    "Extrusion",
    "FileOptions",
    "Finding",
    "Grid",
    "Hits",
    "Inspection",
    "Labels",
    "Locations",
    "ModelWarning",
    "Nearest",
    "OccupancyMap",
    "Picture",
    "PointFileWarning",
    "Proximity",
    "Pyramid",
    "RenderOptions",
    "Report",
    "ReportOptions",
    "Revolution",
    "Scan",
    "Scene",
    "Section",
    "Shell",
    "Solid",
    "Sphere",
    "State",
    "Storey",
    "SweptDisk",
    "Table",
    "TriangleMesh",
    "Unmodelled",
    "align",
    "classify_file",
    "explain_file",
    "load",
    "set_thread_limit",
    "write_png",
]

# Pickles and messages then name each class as users do, wherever its code may move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
