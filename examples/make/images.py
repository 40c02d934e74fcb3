"""Textures as functions of (s, t), which run from 0 to 1, right and up."""

import math
import random
import struct
import zlib
from collections.abc import Callable

Colour = tuple[float, ...]

# Three columns and five rows each, top row first.
GLYPHS = {
    "A": "010101111101101",
    "B": "110101110101110",
    "C": "011100100100011",
    "D": "110101101101110",
    "1": "010110010010111",
    "2": "110001010100111",
    "3": "110001010001110",
    "4": "101101111001001",
}


def png(size: int, colour_at: Callable[[float, float], Colour]) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    pixels = bytearray()
    for row in range(size):
        pixels.append(0)
        for column in range(size):
            colour = colour_at((column + 0.5) / size, 1 - (row + 0.5) / size)
            pixels.extend(min(255, round(part)) for part in colour)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR" + struct.pack(">IIBBBBB", size, size, 8, 2, 0, 0, 0))
        + chunk(b"IDAT" + zlib.compress(pixels, 9))
        + chunk(b"IEND")
    )


def brick(s: float, t: float) -> Colour:
    """Eight courses of three bricks, in stretcher bond."""
    course, up = divmod(t * 8, 1)
    place, along = divmod(s * 3 + course / 2, 1)
    if up < 0.125 or along < 0.047:
        return (222, 212, 196)
    firing = random.Random(int(course * 3 + place % 3)).random()
    return (168 + 42 * firing, 88 + 40 * firing, 64 + 32 * firing)


def tiles(s: float, t: float) -> Colour:
    """Four rows of four round-ended tiles, in greys for a surface's colour to tint."""
    row, up = divmod(t * 4, 1)
    place, along = divmod(s * 4 + row / 2, 1)
    edge = 0.5 - math.sqrt(along * (1 - along))
    if up < edge:
        row, up = row - 1, up + 1
        place, along = divmod(s * 4 + row / 2, 1)
    tone = 225 + 30 * random.Random(int(row % 4 * 4 + (place - row // 2) % 4)).random()
    shadowed = up > 1 and edge - (up - 1) < 0.12 or min(along, 1 - along) < 0.03
    return (tone * (0.66 if shadowed else 1 - 0.1 * up),) * 3


def orientation(s: float, t: float) -> Colour:
    """Squares from A1 at the lower left to D4: letters and hues go with s, digits with t."""
    (column, across), (row, up) = divmod(s * 4, 1), divmod(t * 4, 1)
    if min(across, up, 1 - across, 1 - up) < 0.02:
        return (255, 255, 255)
    x, y = int(across * 11) - 2, 7 - int(up * 11)
    glyph = GLYPHS["ABCD"[int(column)] if x < 3 else "1234"[int(row)]]
    if 0 <= x < 7 and x != 3 and 0 <= y < 5 and glyph[3 * y + x % 4] == "1":
        return (20, 24, 28)
    hue = [(232, 84, 72), (244, 184, 48), (84, 184, 108), (72, 140, 228)][int(column)]
    return tuple(part + (255 - part) * 0.2 * row for part in hue)
