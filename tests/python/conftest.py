import numpy as np
import pytest

import ifcsdf
from support import AS_BUILT, PAVILION, STATIONS


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def pavilion():
    return ifcsdf.load(PAVILION)


@pytest.fixture(scope="session")
def as_built_scan() -> np.ndarray:
    return ifcsdf.load(AS_BUILT).scan(STATIONS, points=300_000, noise=0.001).points
