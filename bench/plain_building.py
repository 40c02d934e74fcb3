"""A generated building that every mesher knows: slabs, round columns, and walls with windows."""

import itertools
from pathlib import Path

from primitive_field import HEADER

SPAN, HEIGHT, SLAB = 5.0, 3.0, 0.25


def write_ifc(path: Path, storeys: int = 4, bays: int = 6) -> None:
    records: list[str] = []

    def add(record: str) -> str:
        records.append(f"#{10 + len(records)}={record};\n")
        return f"#{9 + len(records)}"

    def rooted(entity: str, attributes: str) -> str:
        return add(f"{entity}('{len(records):022}',$,$,$,{attributes})")

    def prism(entity: str, profile: str, x: float, y: float, z: float, height: float) -> str:
        origin = add(f"IFCCARTESIANPOINT(({x:f},{y:f},{z:f}))")
        placement = add(f"IFCLOCALPLACEMENT($,{add(f'IFCAXIS2PLACEMENT3D({origin},$,$)')})")
        solid = add(f"IFCEXTRUDEDAREASOLID({profile},#5,{up},{height:f})")
        body = add(f"IFCSHAPEREPRESENTATION(#6,'Body','SweptSolid',({solid}))")
        shape = add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        return rooted(entity, f"$,{placement},{shape},$,$")

    def rectangle(width: float, depth: float) -> str:
        return add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{width:f},{depth:f})")

    up, circle = add("IFCDIRECTION((0.,0.,1.))"), add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.2)")
    length, clear = bays * SPAN, HEIGHT - SLAB
    for z in (storey * HEIGHT for storey in range(storeys)):
        floor = rectangle(length + 1, length + 1)
        prism("IFCSLAB", floor, length / 2, length / 2, z + clear, SLAB)
        for i, j in itertools.product(range(bays + 1), repeat=2):
            prism("IFCCOLUMN", circle, i * SPAN, j * SPAN, z, clear)
        for i, y in itertools.product(range(bays), (0, length)):
            x = (i + 0.5) * SPAN
            wall = prism("IFCWALL", rectangle(SPAN - 0.5, 0.3), x, y, z, clear)
            window = prism("IFCOPENINGELEMENT", rectangle(2, 0.3), x, y, z + 0.9, 1.4)
            rooted("IFCRELVOIDSELEMENT", f"{wall},{window}")
    path.write_text(HEADER + "".join(records) + "ENDSEC;\nEND-ISO-10303-21;\n")
