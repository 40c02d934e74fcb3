"""A garden pavilion: a loggia, an arcade wall, a tower, and a curved bench around a pool."""

import math

from step import File, Token, Vector, enum

MOVED, SHIFT = "Column A2", 0.03
REMOVED = "Column B4"

# After the attributes that all elements share, there is one more, or this many.
FURTHER_ATTRIBUTES = {"IfcDoor": 5, "IfcWindow": 5, "IfcSpace": 3}


class Building(File):
    def __init__(self) -> None:
        super().__init__()
        self.elements: list[Token] = []
        self.context = self.add(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-6, self.axes(), None
        )
        self.origin = self.add("IfcLocalPlacement", None, self.axes())
        self.stone = self.style((0.93, 0.91, 0.86))
        self.gold = self.style((0.93, 0.72, 0.25))

    def product(
        self,
        entity: str,
        name: str,
        item: Token,
        style: Token | None,
        axis: Token | None = None,
        tag: str | None = None,
    ) -> Token:
        """In place of a tag, a space has its long name."""
        swept = "EXTRUDED" in self.records[int(item[1:]) - 1]
        body = item if swept else self.add("IfcCsgSolid", item)
        if style:
            self.add("IfcStyledItem", body, [style], None)
        forms = [("Body", "SweptSolid" if swept else "CSG", [body])]
        forms += [("Axis", "Curve2D", [axis])] if axis else []
        shapes = [self.add("IfcShapeRepresentation", self.context, *form) for form in forms]
        shape = self.add("IfcProductDefinitionShape", None, None, shapes)
        placement = self.add("IfcLocalPlacement", self.origin, self.axes())
        further = [None] * FURTHER_ATTRIBUTES.get(entity, 1)
        return self.rooted(entity, name, None, placement, shape, tag, *further)

    def element(
        self, entity: str, name: str, item: Token, style: Token, axis: Token | None = None
    ) -> Token:
        self.elements.append(self.product(entity, name, item, style, axis))
        return self.elements[-1]

    def opening(self, host: Token, name: str, item: Token) -> Token:
        opening = self.product("IfcOpeningElement", name, item, None)
        self.rooted("IfcRelVoidsElement", f"{name} voids", host, opening)
        return opening

    def arch(self, foot: Vector, width: float, height: float, depth: float) -> Token:
        """Through `depth` along y, from the middle of its front edge."""
        (x, y, z), radius = foot, width / 2
        jambs = self.block((x - radius, y, z), (width, depth, height - radius))
        return self.boolean(
            jambs, "UNION", self.cylinder((x, y, z + height - radius), radius, depth, (0, 1, 0))
        )

    def add_building(self, title: str, label: str) -> Token:
        derived = Token("*")
        metre = self.add("IfcSIUnit", derived, enum("LENGTHUNIT"), None, enum("METRE"))
        radian = self.add("IfcSIUnit", derived, enum("PLANEANGLEUNIT"), None, enum("RADIAN"))
        factor = self.add(
            "IfcMeasureWithUnit", Token(f"IFCPLANEANGLEMEASURE({math.pi / 180})"), radian
        )
        exponents = self.add("IfcDimensionalExponents", *[0] * 7)
        degree = self.add(
            "IfcConversionBasedUnit", exponents, enum("PLANEANGLEUNIT"), "DEGREE", factor
        )
        units = self.add("IfcUnitAssignment", [metre, degree])
        grid = self.add("IfcProjectedCRS", "EPSG:25832", None, None, None, None, None, metre)
        self.add("IfcMapConversion", self.context, grid, 500000.0, 5400000.0, 250.0, 0.8, 0.6, 1.0)
        project = self.rooted("IfcProject", title, None, None, None, [self.context], units)
        spatial = (None, self.origin, None, None, enum("ELEMENT"))
        building = self.rooted("IfcBuilding", label, *spatial, None, None, None)
        self.rooted("IfcRelAggregates", "Buildings", project, [building])
        return building

    def add_storey(self, name: str, elevation: float) -> Token:
        place = self.origin
        if elevation:
            place = self.add("IfcLocalPlacement", self.origin, self.axes((0, 0, elevation)))
        spatial = (None, place, None, None, enum("ELEMENT"))
        return self.rooted("IfcBuildingStorey", name, *spatial, float(elevation))

    def finish(self, name: str, title: str = "Pavilion", label: str = "Garden pavilion") -> str:
        building, storey = self.add_building(title, label), self.add_storey("Ground", 0)
        self.rooted("IfcRelAggregates", "Storeys", building, [storey])
        self.rooted("IfcRelContainedInSpatialStructure", "Elements", self.elements, storey)
        return self.text(name)


def terrace(b: Building) -> None:
    outline = [b.line((3, 4.2), (-7, 4.2), (-7, -4.2), (3, -4.2)), b.arc((3, 0), 4.2, -90, 90)]
    slab = b.element(
        "IfcSlab", "Terrace", b.extrusion(outline, -0.35, 0.0), b.style((0.83, 0.81, 0.76))
    )
    b.element("IfcStair", "Step", b.block((-5.8, -4.7, -0.35), (4.5, 0.5, 0.18)), b.stone)

    x, y = 3.0, -1.4
    b.opening(slab, "Pool", b.cylinder((x, y, -0.25), 1.4, 0.25))
    water = b.boolean(
        b.cylinder((x, y, -0.25), 1.4, 0.17), "DIFFERENCE", b.sphere((x, y, 0.25), 0.5)
    )
    b.element("IfcGeographicElement", "Water", water, b.style((0.25, 0.58, 0.72), 0.15))
    b.element("IfcBuildingElementProxy", "Globe", b.sphere((x, y, 0.25), 0.5), b.stone)

    def at(radius: float, angle: float) -> Vector:
        return (
            x + radius * math.cos(math.radians(angle)),
            y + radius * math.sin(math.radians(angle)),
        )

    inner, outer, start, end = 1.9, 2.35, 70, 215
    seat = [
        b.arc((x, y), outer, start, end),
        b.line(at(outer, end), at(inner, end)),
        b.arc((x, y), inner, end, start),
        b.line(at(inner, start), at(outer, start)),
    ]
    axis = b.arc((x, y), (inner + outer) / 2, start, end)
    b.element(
        "IfcFurniture", "Bench", b.extrusion(seat, 0.0, 0.45), b.style((0.72, 0.53, 0.33)), axis
    )


def loggia(b: Building, as_built: bool) -> None:
    for row, y in zip("ABC", (-2.7, -0.9, 0.9), strict=True):
        for number, x in enumerate((-6.1, -4.4, -2.7, -1.0), start=1):
            name = f"Column {row}{number}"
            if (row != "A" and number in (2, 3)) or (as_built and name == REMOVED):
                continue
            shift = SHIFT if as_built and name == MOVED else 0
            b.element("IfcColumn", name, b.cylinder((x + shift, y, 0), 0.16, 3.0), b.stone)
    ring = b.boolean(
        b.block((-6.35, -2.95, 3), (5.6, 5.9, 0.35)),
        "DIFFERENCE",
        b.block((-5.85, -2.45, 3), (4.6, 4.9, 0.35)),
    )
    b.element("IfcBeam", "Ring beam", ring, b.stone)
    tiles = b.style((0.36, 0.45, 0.53), image="tiles.png", repeats=(5, 3))
    b.element("IfcRoof", "Loggia roof", b.pyramid((-3.55, 0, 3.35), (6.1, 6.4, 1.9)), tiles)
    b.element("IfcMember", "Loggia finial", b.sphere((-3.55, 0, 5.33), 0.18), b.gold)


def arcade(b: Building) -> None:
    front, thickness = 2.52, 0.36
    brick = b.style((1, 1, 1), image="brick.png", repeats=(10, 3.75))
    wall = b.element("IfcWall", "Arcade wall", b.block((-6.3, front, 0), (10, thickness, 3)), brick)
    for number, x in enumerate((0.3, 2.2), start=1):
        b.opening(wall, f"Arch {number}", b.arch((x, front, 0), 1.3, 2.45, thickness))
    hole = b.opening(wall, "Window opening", b.block((-4.9, front, 0.9), (2.7, thickness, 1.4)))
    pane = b.block((-4.9, front + 0.16, 0.9), (2.7, 0.04, 1.4))
    window = b.element("IfcWindow", "Window", pane, b.style((0.62, 0.8, 0.88), 0.6))
    b.rooted("IfcRelFillsElement", "Window fills", hole, window)
    b.element(
        "IfcCovering", "Coping", b.block((-0.75, front - 0.07, 3), (4.45, 0.5, 0.14)), b.stone
    )


def tower(b: Building) -> None:
    x, y, radius, height = 4.55, 2.05, 1.35, 4.8
    shell = b.boolean(
        b.cylinder((x, y, 0), radius, height),
        "DIFFERENCE",
        b.cylinder((x, y, 0), radius - 0.3, height),
    )
    wall = b.element(
        "IfcWall", "Tower", shell, b.style((1, 1, 1), image="brick.png", repeats=(8, 6))
    )
    b.opening(wall, "Tower door", b.arch((x, y - 1.5, 0), 0.95, 2.2, 1.0))
    b.opening(wall, "Oculus", b.cylinder((x, y - 1.5, 3.55), 0.36, 1.0, (0, 1, 0)))
    b.opening(wall, "Slit", b.block((x + 0.5, y - 0.14, 2.6), (1, 0.28, 1.3)))
    b.element("IfcBeam", "Cornice", b.cylinder((x, y, height), radius + 0.12, 0.2), b.stone)
    copper = b.style((0.42, 0.69, 0.6), image="tiles.png", repeats=(7, 3))
    b.element("IfcRoof", "Spire", b.cone((x, y, height + 0.2), radius + 0.3, 2.3), copper)
    b.element("IfcMember", "Spire finial", b.sphere((x, y, height + 2.5), 0.2), b.gold)


def pavilion(as_built: bool) -> str:
    """As built, one column is moved along x and another is missing."""
    building = Building()
    terrace(building)
    loggia(building, as_built)
    arcade(building)
    tower(building)
    return building.finish("pavilion-as-built.ifc" if as_built else "pavilion.ifc")
