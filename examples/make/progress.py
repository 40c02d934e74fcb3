"""A table of how much of each of the pavilion's elements is built, for --colour-by."""

import re

PER_CENT = {"SLAB": 100, "STAIR": 100, "COLUMN": 90, "WALL": 65, "BEAM": 45, "ROOF": 20}
PER_CENT |= dict.fromkeys(
    ("WINDOW", "MEMBER", "COVERING", "FURNITURE", "GEOGRAPHICELEMENT", "BUILDINGELEMENTPROXY"), 0
)


def progress(model: str) -> str:
    records = re.findall(r"= ?IFC(\w+)\('([^']{22})'", model)
    rows = [f"{id},{PER_CENT[entity]}\n" for entity, id in records if entity in PER_CENT]
    return "GlobalId,Built (%)\n" + "".join(rows)
