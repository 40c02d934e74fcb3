"""Just enough to write an IFC4 file in metres and degrees."""

import uuid
from collections.abc import Sequence

Vector = Sequence[float]


class Token(str):
    """Text that goes into the file as it is: a reference, an enumeration or a typed value."""


def encode(value: object) -> str:
    if value is None:
        return "$"
    if isinstance(value, Token):
        return value
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, str):
        return f"'{value}'"
    if isinstance(value, float):
        return f"{value:.9f}".rstrip("0")
    if isinstance(value, list | tuple):
        return f"({','.join(map(encode, value))})"
    return str(value)


def enum(name: str) -> Token:
    return Token(f".{name}.")


def global_id(name: str) -> str:
    """The same for a name in every file, so that design and as-built models agree."""
    digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
    number = uuid.uuid5(uuid.NAMESPACE_OID, name).int
    return "".join(digits[number >> shift & 63] for shift in range(126, -1, -6))


class File:
    def __init__(self) -> None:
        self.records: list[str] = []

    def add(self, entity: str, *attributes: object) -> Token:
        reference = Token(f"#{len(self.records) + 1}")
        self.records.append(f"{reference}={entity.upper()}{encode(attributes)};\n")
        return reference

    def rooted(self, entity: str, name: str, *attributes: object) -> Token:
        return self.add(entity, global_id(name), None, name, None, *attributes)

    def point(self, at: Vector) -> Token:
        return self.add("IfcCartesianPoint", [float(x) for x in at])

    def direction(self, along: Vector) -> Token:
        return self.add("IfcDirection", [float(x) for x in along])

    def axes(self, at: Vector = (0, 0, 0), z: Vector | None = None) -> Token:
        """With `z`, which must be normal to the world's x, the frame is turned about x."""
        turn = (self.direction(z), self.direction((1, 0, 0))) if z else (None, None)
        return self.add("IfcAxis2Placement3D", self.point(at), *turn)

    def block(self, corner: Vector, size: Vector) -> Token:
        return self.add("IfcBlock", self.axes(corner), *map(float, size))

    def cylinder(
        self, base: Vector, radius: float, height: float, z: Vector | None = None
    ) -> Token:
        return self.add("IfcRightCircularCylinder", self.axes(base, z), height, radius)

    def cone(self, base: Vector, radius: float, height: float) -> Token:
        return self.add("IfcRightCircularCone", self.axes(base), height, radius)

    def pyramid(self, base: Vector, size: Vector) -> Token:
        return self.add("IfcRectangularPyramid", self.axes(base), *map(float, size))

    def sphere(self, centre: Vector, radius: float) -> Token:
        return self.add("IfcSphere", self.axes(centre), radius)

    def boolean(self, first: Token, operator: str, second: Token) -> Token:
        return self.add("IfcBooleanResult", enum(operator), first, second)

    def line(self, *corners: Vector) -> Token:
        return self.add("IfcPolyline", [self.point(corner) for corner in corners])

    def arc(self, centre: Vector, radius: float, start: float, end: float) -> Token:
        """Counter-clockwise if the angles rise."""
        position = self.add("IfcAxis2Placement2D", self.point(centre), None)
        trims = [[Token(f"IFCPARAMETERVALUE({encode(angle % 360.0)})")] for angle in (start, end)]
        circle = self.add("IfcCircle", position, radius)
        return self.add("IfcTrimmedCurve", circle, *trims, start < end, enum("PARAMETER"))

    def extrusion(self, outline: Sequence[Token], bottom: float, top: float) -> Token:
        segments = [
            self.add("IfcCompositeCurveSegment", enum("CONTINUOUS"), True, curve)
            for curve in outline
        ]
        curve = self.add("IfcCompositeCurve", segments, False)
        profile = self.add("IfcArbitraryClosedProfileDef", enum("AREA"), None, curve)
        return self.add(
            "IfcExtrudedAreaSolid",
            profile,
            self.axes((0, 0, bottom)),
            self.direction((0, 0, 1)),
            top - bottom,
        )

    def style(
        self, colour: Vector, transparency: float = 0.0, image: str = "", repeats: Vector = (1, 1)
    ) -> Token:
        rgb = self.add("IfcColourRgb", None, *map(float, colour))
        parts = [self.add("IfcSurfaceStyleShading", rgb, transparency)]
        if image:
            operator = "IfcCartesianTransformationOperator2DnonUniform"
            scale = self.add(operator, None, None, self.point((0, 0)), *map(float, repeats))
            texture = self.add("IfcImageTexture", True, True, "DIFFUSE", scale, None, image)
            parts.append(self.add("IfcSurfaceStyleWithTextures", [texture]))
        return self.add("IfcSurfaceStyle", None, enum("BOTH"), parts)

    def text(self, name: str) -> str:
        return (
            "ISO-10303-21;\nHEADER;\n"
            "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');\n"
            f"FILE_NAME('{name}','',(''),(''),'','ifcsdf examples','');\nFILE_SCHEMA(('IFC4'));\n"
            f"ENDSEC;\nDATA;\n{''.join(self.records)}ENDSEC;\nEND-ISO-10303-21;\n"
        )
