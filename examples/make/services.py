"""The pavilion's rooms and services, as another trade drew them: with three mistakes."""

from pavilion import Building


def services() -> str:
    b = Building()
    air, steel = b.style((0.8, 0.9, 1.0), 0.8), b.style((0.6, 0.62, 0.66))
    for entity, name, item, style in [
        ("IfcSpace", "Loggia", b.block((-6.3, -2.9, 0), (5.5, 5.42, 3)), air),
        ("IfcSpace", "Tower room", b.cylinder((4.55, 2.05, 0), 1.05, 4.8), air),
        (
            "IfcPipeSegment",
            "Water pipe",
            b.cylinder((-4.24, -3.5, 2.2), 0.04, 5.9, (0, 1, 0)),
            steel,
        ),
        ("IfcDuctSegment", "Duct", b.block((-5.5, -0.71, 2.6), (4.6, 0.3, 0.2)), steel),
        ("IfcLightFixture", "Lamp", b.sphere((-3.5, 1, 2.6), 0.15), b.gold),
        ("IfcLightFixture", "Lamp, copy", b.sphere((-3.5, 1, 2.6), 0.15), b.gold),
    ]:
        b.element(entity, name, item, style)
    return b.finish("pavilion-services.ifc")
