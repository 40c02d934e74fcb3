"""A user's script, for a fresh environment that has ifcsdf with no extras."""

import subprocess
import sys
from pathlib import Path

import ifcsdf

model = sys.argv[1]
scene = ifcsdf.load(model)
found = scene.classify([-6.1, -2.7, 1.5])
assert abs(found.distance + 0.16) < 1e-5
assert (scene.picture(size=(160, 120)).element == found.element).any()
assert {"py.typed", "_core.pyi"} <= {path.name for path in Path(ifcsdf.__file__).parent.iterdir()}

command = Path(sys.executable).with_name("ifcsdf")
subprocess.run([command, "render", model, "-o", "picture.png", "--size", "160x120"], check=True)
assert Path("picture.png").read_bytes().startswith(b"\x89PNG")
refusal = subprocess.run([command, "scan", model, "-o", "a.laz"], capture_output=True, text=True)
assert refusal.returncode == 1
assert "[laz]" in refusal.stderr
print(f"ifcsdf {ifcsdf.__version__} works from {Path(ifcsdf.__file__).parent}")
