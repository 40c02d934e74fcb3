"""What lies about the pavilion on site, and is in no design."""

from pavilion import Building


def clutter() -> str:
    b = Building()
    wood = b.style((0.7, 0.55, 0.35))
    for name, item in [
        ("Pallet", b.block((-3.4, -1.9, 0), (1.2, 0.8, 0.6))),
        ("Crate", b.block((-0.3, -3.2, 0), (0.6, 0.6, 0.5))),
        ("Drum", b.cylinder((-5.2, 1.6, 0), 0.3, 0.9)),
        ("Board", b.block((-1.9, 2.47, 0), (0.9, 0.05, 1.8))),
    ]:
        b.element("IfcBuildingElementProxy", name, item, wood)
    return b.finish("site-clutter.ifc")
