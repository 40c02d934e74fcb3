"""What the tests share."""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("IFCSDF_BUILD", ROOT / "build/test")).resolve()
PROGRAM = [str(BUILD / "ifcsdf")]
PYTHON_COMMAND = [sys.executable, "-m", "ifcsdf"]
PAVILION = ROOT / "examples/pavilion.ifc"
AS_BUILT = ROOT / "examples/pavilion-as-built.ifc"
OFFICE = ROOT / "examples/office.ifc"
STATIONS = [(-3.5, 0, 1.6), (-4, -9, 1.6), (1, -3.5, 1.6), (10, -3, 1.6), (0, 8, 1.6)]

# Around the pavilion's column A1, whose axis is at (-6.1, -2.7) and whose radius is 0.16.
AT_COLUMN = np.array([[-6.1, -2.865, 1.5], [-6.1, -2.7, 1.5], [-6.4, -3.1, 1.5]])
COLUMN_DISTANCES = [0.005, -0.16, 0.34]


def run(*words, status=0, command=PROGRAM, **options):
    done = subprocess.run([*command, *map(str, words)], capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr
    return done


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def public_files(*patterns):
    """Other people's test files, from the folder that IFCSDF_POINT_FILES names."""
    folder = os.environ.get("IFCSDF_POINT_FILES")
    return (
        sorted(path for pattern in patterns for path in Path(folder).glob(pattern))
        if folder
        else []
    )


def xyz(table):
    return np.column_stack([table[axis] for axis in "xyz"])
