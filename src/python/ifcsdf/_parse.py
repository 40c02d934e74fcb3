"""Options that are written as words, such as "z=1.2", "#ff8000" or "mm".

They are the words that the command takes, and a test holds the two together. Each parser is given
the keyword's name for its messages. It raises TypeError for what is no string, and Error for a
string that makes no sense.
"""

import math
import re
from collections.abc import Iterable, Sequence

from ._core import Error

PointAndNormal = tuple[Sequence[float], Sequence[float]]

# In the order of the core's enums.
VIEWS = ("iso", "top", "bottom", "front", "back", "left", "right")
SHADINGS = ("lit", "sun", "flat")
RAY_METHODS = ("exact", "march")

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
DECIMAL_MARKS = {"point": ".", "comma": ","}

_METRES = {
    "m": 1.0,
    "cm": 0.01,
    "mm": 0.001,
    "km": 1000.0,
    "in": 0.0254,
    "ft": 0.3048,
    "us-ft": 1200 / 3937,
}

# In metres. A unit outside this range is a slip of the keyboard.
_SMALLEST_UNIT, _LARGEST_UNIT = 1e-12, 1e12

# In metres. Where architects cut a floor plan: above the sills, below the lintels.
_PLAN_HEIGHT = 1.2

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} cannot be {value!r}")
    return value


def _lower(text: str) -> str:
    """Only ASCII letters change, as in the core."""
    return text.encode(errors="replace").lower().decode()


def _quoted(text: str) -> str:
    """Safe to print, even if it comes from a file."""
    return '"' + "".join(c if c.isprintable() else "?" for c in text[:60]) + '"'


def _rejection(name: str, text: str, wanted: str) -> Error:
    return Error(f"{name}: {_quoted(text)} is not {wanted}")


def _number(text: str) -> float:
    """NaN unless it is a number."""
    text = text.strip(" \t\u00a0")
    return float(text) if _NUMBER.fullmatch(text) else math.nan


def _squared_length(vector: Sequence[float]) -> float:
    return sum(x * x for x in vector)


def _vector(name: str, text: str) -> list[float]:
    vector = [_number(part) for part in text.split(",")]
    if len(vector) != 3 or not math.isfinite(_squared_length(vector)):
        raise _rejection(name, text, "three numbers X,Y,Z")
    return vector


def choice(name: str, value: object, choices: Sequence[str]) -> int:
    """Which of the choices it is, in any letter case."""
    text = _text(name, value)
    if _lower(text) not in choices:
        raise _rejection(name, text, f"one of {'|'.join(choices)}")
    return choices.index(_lower(text))


def character(name: str, value: object, by_name: dict[str, str]) -> str:
    """One that is given by its name or as itself. The empty string stays empty."""
    text = _text(name, value)
    if not text or text in by_name.values():
        return text
    return list(by_name.values())[choice(name, text, list(by_name))]


def unit(text: str) -> float:
    """Metres in a unit that is given by its name or as a number."""
    metres = _METRES.get(_lower(text), _number(text))
    if not _SMALLEST_UNIT <= metres <= _LARGEST_UNIT:
        raise Error(f"{_quoted(text)} is no unit: give {', '.join(_METRES)} or a length in metres")
    return metres


def colour(name: str, value: object) -> list[float]:
    """Red, green, blue and opacity, each from 0 to 1."""
    text = _text(name, value)
    if _lower(text) == "transparent":
        return [1, 1, 1, 0]
    digits = text.removeprefix("#")
    if not re.fullmatch("([0-9a-fA-F]{2}){3,4}", digits):
        raise _rejection(name, text, "'#rrggbb', '#rrggbbaa' or transparent")
    return [byte / 255 for byte in bytes.fromhex(digits.ljust(8, "f"))]


Storeys = Iterable[tuple[str, tuple[str, float]]]


def plane(name: str, text: str, storeys: Storeys) -> PointAndNormal:
    """From z=1.2, X,Y,Z:NX,NY,NZ or storey:NAME. Each storey has a label, a name and a height."""
    lower = _lower(text)
    if lower.startswith("storey:"):
        return _above_storey(name, text[len("storey:") :], storeys)
    if lower[:2] in ("x=", "y=", "z=") and math.isfinite(_number(text[2:])):
        axis = "xyz".index(lower[0])
        point, normal = [0.0] * 3, [0.0] * 3
        point[axis] = _number(text[2:])
        normal[axis] = -1 if axis == 1 else 1  # Towards the default camera.
        return point, normal
    before, colon, after = text.partition(":")
    if not colon:
        raise _rejection(name, text, "a plane such as z=1.2, X,Y,Z:NX,NY,NZ or storey:NAME")
    normal = _vector(name, after)
    if _squared_length(normal) == 0:
        raise _rejection(name, text, "a plane: its normal is zero")
    return _vector(name, before), normal


def _above_storey(name: str, wanted: str, storeys: Storeys) -> PointAndNormal:
    others = []
    for label, (storey, elevation) in storeys:
        if _lower(wanted) in (_lower(storey), _lower(label)):
            return (0, 0, elevation + _PLAN_HEIGHT), (0, 0, 1)
        others.append(_quoted(label))
    known = ", ".join(others) or "none"
    raise Error(f"{name}: no storey is called {_quoted(wanted)}; the model has {known}")
