"""Lists each include that runs against the layout of `src`, and exits with 1 if there is one.

python3 scripts/check_layout.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom up. A folder may include its own headers and those of the layers below it. From
# the other folders of its own layer it may include the public headers alone.
LAYERS = [
    "base",
    "geometry step",
    "solid",
    "field",
    "scene",
    "ifc render extract points",
    "scan",
    "align",
    "inspect",
    "report",
    "job",
    "cli",
    "python",
]
LAYER_OF = {folder: rank for rank, layer in enumerate(LAYERS) for folder in layer.split()}

# The lowest folder that needs each header of include/ifcsdf.
PUBLIC_HEADERS = {
    "base": "box error image interrupt vectors",
    "geometry": "block circle cone curve cylinder mesh placement plane pyramid ray sphere style",
    "solid": "solid",
    "scene": "element pairs scene",
    "ifc": "keys model rooms",
    "render": "colouring render",
    "extract": "grid level_set section",
    "points": "codecs",
    "scan": "scan",
    "align": "align",
    "inspect": "inspection report",
    "report": "clash_report table",
    "job": "point_file",
    "cli": "ifcsdf",
}
FOLDER_OF = {
    f"ifcsdf/{name}.h": folder for folder, names in PUBLIC_HEADERS.items() for name in names.split()
}

# All that other folders may include of `scene`. None of it may bring in the scene's index.
SCENE_INTERFACE = {
    "scene/element_queries.h",
    "scene/material_layers.h",
    "scene/motion.h",
    "scene/packet_queries.h",
    "scene/provenance.h",
    "scene/usable_range.h",
}
SCENE_INDEX = "scene/index/scene_index.h"

INCLUDE = re.compile(r'^\s*#\s*(?:include|define HWY_TARGET_INCLUDE)\s*["<]([^">]+)[">]')


def includes_of(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if found := INCLUDE.match(line):
            yield number, found[1]


def reaches(source: Path, header: str, wanted: str) -> bool:
    """Whether a header is the one that is wanted, or includes it through any others."""
    seen, waiting = {header}, [header]
    while waiting:
        path = source / waiting.pop()
        new = {name for _, name in includes_of(path)} - seen if path.is_file() else set()
        seen |= new
        waiting += new
    return wanted in seen


def include_fault(source: Path, folder: str, header: str) -> str | None:
    if ".." in Path(header).parts:
        return "names its path from elsewhere than src"
    is_public = header.startswith("ifcsdf/")
    if is_public and header not in FOLDER_OF:
        return "has no folder in PUBLIC_HEADERS"
    target = FOLDER_OF[header] if is_public else header.partition("/")[0]
    if target == folder or target not in LAYER_OF:
        return None
    rise = LAYER_OF[target] - LAYER_OF[folder]
    if rise > 0 or (rise == 0 and not is_public):
        return f"belongs to {target}, which is not below {folder}"
    if target == "scene" and not is_public and header not in SCENE_INTERFACE:
        return "is no part of the interface of scene"
    if target == "scene" and reaches(source, header, SCENE_INDEX):
        return "brings in the scene's index"
    return None


def faults(root: Path) -> Iterator[str]:
    source = root / "src"
    files = sorted(path for path in source.rglob("*") if path.suffix in {".h", ".cpp"})
    for path in files:
        name = path.relative_to(root)
        folder = name.parts[1]
        if folder not in LAYER_OF:
            yield f"{name}: its folder is in no layer"
            continue
        for number, header in includes_of(path):
            if fault := include_fault(source, folder, header):
                yield f"{name}:{number}: {header} {fault}"

    shared = source / "base" / "tolerances.h"
    used = [set(re.findall(r"tolerance::(\w+)", p.read_text())) for p in files if p != shared]
    for tolerance in re.findall(r"constexpr \w+ (\w+)", shared.read_text()):
        if sum(tolerance in names for names in used) < 2:
            yield f"{shared.relative_to(root)}: {tolerance} is not shared by two files"


def main() -> int:
    found = list(faults(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1]))
    print("\n".join(found) or "No include runs against the layout.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
