"""The five primitives in a row, with no style."""

from pavilion import Building


def primitives() -> str:
    building = Building()
    items = {
        "Block": building.block((-0.7, -0.7, 0), (1.4, 1.4, 1.4)),
        "Sphere": building.sphere((2, 0, 0.8), 0.8),
        "Cylinder": building.cylinder((4, 0, 0), 0.7, 1.4),
        "Cone": building.cone((6, 0, 0), 0.8, 1.8),
        "Pyramid": building.pyramid((8, 0, 0), (1.6, 1.6, 1.8)),
    }
    for name, item in items.items():
        building.elements.append(building.product("IfcBuildingElementProxy", name, item, None))
    return building.finish("primitives.ifc")
