"""A studio of one room, with three tall windows in its north wall and a table."""

from pavilion import Building
from step import Token

LENGTH, WIDTH, HEIGHT, WALL = 8.0, 5.0, 3.0, 0.3


def window(b: Building, wall: Token, number: int, x: float) -> None:
    width, sill, height, bar = 1.4, 0.6, 2.1, 0.04
    hole = b.opening(wall, f"Opening {number}", b.block((x, WIDTH, sill), (width, WALL, height)))
    y = WIDTH + 0.18
    pane = b.block((x, y + 0.02, sill), (width, 0.01, height))
    glass = b.element("IfcWindow", f"Window {number}", pane, b.style((0.62, 0.8, 0.88), 0.8))
    b.rooted("IfcRelFillsElement", f"Window {number} fills", hole, glass)
    frame = b.block((x, y, sill), (width, 0.05, height))
    across, up = (width - bar) / 2, (height - bar) / 3
    for column in range(2):
        for row in range(3):
            corner = (x + bar + column * across, y, sill + bar + row * up)
            frame = b.boolean(frame, "DIFFERENCE", b.block(corner, (across - bar, 0.05, up - bar)))
    b.element("IfcMember", f"Frame {number}", frame, b.style((0.2, 0.22, 0.24)))


def furniture(b: Building) -> None:
    oak = b.style((0.76, 0.58, 0.37))
    table = b.block((4.2, 2.2, 0.71), (2.2, 1.0, 0.04))
    for x in (4.3, 6.3):
        for y in (2.3, 3.1):
            table = b.boolean(table, "UNION", b.cylinder((x, y, 0), 0.03, 0.71))
    b.element("IfcFurniture", "Table", table, oak)
    b.element("IfcFurniture", "Sideboard", b.block((7.55, 0.8, 0), (0.45, 2.2, 0.85)), oak)
    teal = b.style((0.2, 0.5, 0.55))
    for number, x in enumerate((4.8, 5.8), start=1):
        b.element("IfcFurniture", f"Stool {number}", b.cylinder((x, 1.8, 0), 0.19, 0.45), teal)


def studio() -> str:
    b = Building()
    plaster = b.style((0.93, 0.92, 0.89))
    outer = (LENGTH + 2 * WALL, WIDTH + 2 * WALL, WALL)
    b.element("IfcSlab", "Floor", b.block((-WALL, -WALL, -WALL), outer), b.style((0.6, 0.56, 0.5)))
    b.element("IfcRoof", "Roof", b.block((-WALL, -WALL, HEIGHT), outer), plaster)
    long, short = (outer[0], WALL, HEIGHT), (WALL, WIDTH, HEIGHT)
    north = b.element("IfcWall", "North wall", b.block((-WALL, WIDTH, 0), long), plaster)
    b.element("IfcWall", "South wall", b.block((-WALL, -WALL, 0), long), plaster)
    b.element("IfcWall", "West wall", b.block((-WALL, 0, 0), short), plaster)
    b.element("IfcWall", "East wall", b.block((LENGTH, 0, 0), short), plaster)
    for number, x in enumerate((1.5, 3.7, 5.9), start=1):
        window(b, north, number, x)
    furniture(b)
    return b.finish("studio.ifc", "Studio", "Garden studio")
