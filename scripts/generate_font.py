"""Writes src/render/font.inc from X11's public-domain font "fixed" (Debian's xfonts-base).

Usage: generate_font.py /usr/share/fonts/X11/misc/6x13.pcf.gz > src/render/font.inc
"""

import sys

from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT = 6, 13

# Latin, Greek, Cyrillic, and some punctuation and signs. The last is the replacement character.
RANGES = [
    (0x20, 0x7E),
    (0xA0, 0x17F),
    (0x218, 0x21B),
    (0x386, 0x3CE),
    (0x400, 0x45F),
    (0x490, 0x491),
    (0x2010, 0x2026),
    (0x20AC, 0x20AC),
    (0x2212, 0x2212),
    (0x2264, 0x2265),
    (0xFFFD, 0xFFFD),
]


def columns(font: ImageFont.FreeTypeFont, code: int) -> list[int]:
    image = Image.new("1", (WIDTH, HEIGHT))
    if chr(code) == ".":
        # The font's own is a small cross, which reads as a plus in a number.
        ImageDraw.Draw(image).rectangle((2, 9, 3, 10), fill=1)
    else:
        ImageDraw.Draw(image).text((0, 0), chr(code), fill=1, font=font)
    return [sum(1 << y for y in range(HEIGHT) if image.getpixel((x, y))) for x in range(WIDTH)]


def main() -> None:
    font = ImageFont.truetype(sys.argv[1], HEIGHT, layout_engine=ImageFont.Layout.BASIC)
    glyphs = [
        f"{{{code},{{{','.join(map(str, columns(font, code)))}}}}},"
        for first, last in RANGES
        for code in range(first, last + 1)
    ]
    print('// Made by scripts/generate_font.py from X11\'s "fixed" font, which is public domain.')
    for start in range(0, len(glyphs), 2):
        print(" ".join(glyphs[start : start + 2]))


if __name__ == "__main__":
    main()
