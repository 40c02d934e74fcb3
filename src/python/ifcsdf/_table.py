"""What is known of the elements, as columns."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _core

Value = bool | int | float | str | None


class Table(dict[str, list[Value]]):
    """A list of values for each column's name. `pandas.DataFrame` takes it as it is."""

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes CSV, whole or not at all."""
        plain = [
            (name, [value.item() if isinstance(value, np.generic) else value for value in values])
            for name, values in self.items()
        ]
        _core.write_table(plain, path)

    def __repr__(self) -> str:
        rows = len(next(iter(self.values()), ()))
        return f"<ifcsdf.Table of {rows:,} rows: {', '.join(self)}>"


def texts(given: str | Iterable[Any]) -> list[str]:
    """One key or filter, or several."""
    return [given] if isinstance(given, str) else list(given)
