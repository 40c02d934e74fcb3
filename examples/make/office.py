"""An office of two storeys, whose elements have types, materials, properties and parts."""

from collections import defaultdict

from pavilion import Building
from step import Token, Vector, encode, enum, global_id

LENGTH, WIDTH, STOREY_HEIGHT, THICKNESS = 8.0, 5.0, 3.0, 0.2
CLEAR_HEIGHT = STOREY_HEIGHT - THICKNESS
COLOURS = {
    "Concrete": (0.75, 0.75, 0.73),
    "Brick": (0.7, 0.4, 0.3),
    "Gypsum": (0.95, 0.95, 0.92),
    "Oak": (0.72, 0.53, 0.33),
}


class Office(Building):
    def __init__(self) -> None:
        super().__init__()
        self.made_of: dict[str, list[Token]] = defaultdict(list)

    def box(self, entity: str, name: str, material: str, corner: Vector, size: Vector) -> Token:
        product = self.product(
            entity, name, self.block(corner, size), self.style(COLOURS[material])
        )
        self.made_of[material].append(product)
        return product

    def wall_properties(self, name: str, walls: list[Token], external: bool, rating: str) -> None:
        values = {
            "IsExternal": f"IFCBOOLEAN({encode(external)})",
            "FireRating": f"IFCLABEL({encode(rating)})",
        }
        properties = [
            self.add("IfcPropertySingleValue", key, None, Token(value), None)
            for key, value in values.items()
        ]
        common = self.add(
            "IfcPropertySet", global_id(f"{name} set"), None, "Pset_WallCommon", None, properties
        )
        wall_type = self.rooted("IfcWallType", name, None, [common], *[None] * 3, enum("STANDARD"))
        self.rooted("IfcRelDefinesByType", f"{name} types", walls, wall_type)

    def room(self, number: str, long_name: str, corner: Vector, size: Vector) -> Token:
        return self.product("IfcSpace", number, self.block(corner, size), None, tag=long_name)

    def storey(self, name: str, level: int, material: str) -> Token:
        z, t = level * STOREY_HEIGHT, THICKNESS
        inside = WIDTH - 2 * t
        slabs = [self.box("IfcSlab", f"{name} slab", "Concrete", (0, 0, z - t), (LENGTH, WIDTH, t))]
        if level == 1:
            top = (0, 0, z + CLEAR_HEIGHT)
            slabs.append(self.box("IfcSlab", "Roof slab", "Concrete", top, (LENGTH, WIDTH, t)))
        walls = [
            self.box("IfcWall", f"{name} {side} wall", material, (*at, z), (*size, CLEAR_HEIGHT))
            for side, at, size in [
                ("south", (0, 0), (LENGTH, t)),
                ("north", (0, WIDTH - t), (LENGTH, t)),
                ("west", (0, t), (t, inside)),
                ("east", (LENGTH - t, t), (t, inside)),
            ]
        ]
        self.wall_properties(f"{material} 200", walls, True, "REI 90")

        # The partition has no shape but that of its two leaves.
        partition = self.rooted("IfcWall", f"{name} partition", None, self.origin, *[None] * 3)
        leaf = (0.05, inside, CLEAR_HEIGHT)
        leaves = [
            self.box("IfcBuildingElementPart", f"{name} {side} leaf", "Gypsum", (x, t, z), leaf)
            for side, x in (("west", 4.0), ("east", 4.05))
        ]
        self.rooted("IfcRelAggregates", f"{name} leaves", partition, leaves)
        self.wall_properties(f"{name} drywall", [partition], False, "EI 30")
        hole = self.opening(partition, f"{name} doorway", self.block((4, 2, z), (0.1, 0.9, 2.1)))
        door = self.box("IfcDoor", f"{name} door", "Oak", (4, 2, z), (0.04, 0.9, 2.1))
        self.rooted("IfcRelFillsElement", f"{name} door fills", hole, door)

        rooms = [
            self.room(f"{level}.1", "Office", (t, t, z), (3.8, inside, CLEAR_HEIGHT)),
            self.room(f"{level}.2", "Meeting room", (4.1, t, z), (3.7, inside, CLEAR_HEIGHT)),
        ]
        storey = self.add_storey(name, z)
        self.rooted("IfcRelAggregates", f"{name} rooms", storey, rooms)
        contents = [*slabs, *walls, partition, door]
        self.rooted("IfcRelContainedInSpatialStructure", f"{name} elements", contents, storey)
        return storey


def office() -> str:
    b = Office()
    storeys = [b.storey("Ground", 0, "Concrete"), b.storey("First", 1, "Brick")]
    for name, products in b.made_of.items():
        material = b.add("IfcMaterial", name, None, None)
        b.rooted("IfcRelAssociatesMaterial", f"Of {name}", products, material)
    b.rooted("IfcRelAggregates", "Storeys", b.add_building("Office", "Office block"), storeys)
    return b.text("office.ifc")
