"""The textured picture of the primitives with hard shadows, by the command and by POV-Ray."""

import math
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
import primitive_field
from native import BUILD
from PIL import Image
from queries import agreement
from timing import Row, in_turns

TEXTURE = Path(__file__).parent.parent / "examples" / "orientation.png"
FOV = 35

POVRAY_HEADER = """#version 3.7;
global_settings {{ assumed_gamma 1 }}
background {{ rgb <1, 0, 1> }}
camera {{ location <{eye}> direction z right x * {width} up y * {height} look_at <{target}> }}
light_source {{ <-2e4, 2.4e4, -4e3> rgb 0.65 parallel point_at 0 }}
#default {{ finish {{ ambient 0.35 diffuse 1 }} }}
#declare Flat = texture {{ pigment {{ image_map {{ png "skin.png" interpolate 2 }} }} }}
#declare Ball = texture {{ pigment {{ image_map {{ png "skin.png" map_type 1 interpolate 2 }} }} }}
#declare Drum = texture {{ pigment {{ image_map {{ png "skin.png" map_type 2 interpolate 2 }} }} }}
#declare A = <-0.5, 0, -0.5>; #declare B = <0.5, 0, -0.5>;
#declare Pyramid = mesh {{
  triangle {{ A, B, y }} triangle {{ B, -A, y }} triangle {{ -A, -B, y }} triangle {{ -B, A, y }}
  triangle {{ A, B, -A }} triangle {{ A, -A, -B }}
}}
"""


def compare_pictures(model: Path, count: int, threads: int) -> Row:
    """Each is timed as a whole command: read the scene, draw it, and write a PNG file."""
    folder = model.parent
    eye, target = np.array([-4.0, -6.0, 9.0]), np.array([12.0, 14.0, 0.0])
    height = 2 * math.tan(math.radians(FOV / 2))
    swapped = {"eye": eye[[0, 2, 1]], "target": target[[0, 2, 1]]}
    camera = {name: primitive_field.numbers(point) for name, point in swapped.items()}
    header = POVRAY_HEADER.format(**camera, width=height * 16 / 9, height=height)
    (folder / "field.pov").write_text(header + "".join(primitive_field.povray_objects(count)))
    (folder / "skin.png").write_bytes(TEXTURE.read_bytes())
    ours = (
        f"render {model.name} -o ours.png --size 1920x1080 --shading sun --samples 1 --fov {FOV} "
        f"--eye={primitive_field.numbers(eye)} --target={primitive_field.numbers(target)} "
        f"--texture skin.png --background #ff00ff --threads {threads} --quiet"
    )
    theirs = f"povray +Ifield.pov +Otheirs.png +W1920 +H1080 -A -D -V -GA +WT{threads}"

    def run(command: list[str]) -> None:
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    commands = [[str(BUILD / "ifcsdf"), *ours.split()], theirs.split()]
    for command in commands:
        run(command)
    pictures = [np.array(Image.open(folder / name))[..., :3] for name in ("ours.png", "theirs.png")]
    background = [(pixels == [255, 0, 255]).all(axis=-1) for pixels in pictures]
    same = agreement("silhouettes", background[0] == background[1])
    times = in_turns(*(partial(run, command) for command in commands))
    return Row("picture", model.stem, 1920 * 1080, times[0], "POV-Ray", times[1], same)
