"""Lists the pairs that ifcclash calls a pierce and ifcsdf does not list, with their distances.

Start it as `bench/run pierces MODEL...`. Both have a tolerance of 1 mm.
"""

import argparse
import logging
import warnings
from pathlib import Path
from typing import Any

from ifcclash.ifcclash import Clasher, ClashSettings
from native import files_of
from write_up import table

import ifcsdf


def pierces(files: list[Path]) -> set[tuple[str, ...]]:
    settings = ClashSettings()
    settings.logger = logging.getLogger("ifcclash")
    job: dict[str, Any] = {
        "name": "",
        "mode": "intersection",
        "tolerance": 0.001,
        "check_all": True,
    }
    job["a"] = [{"file": str(path)} for path in files]
    Clasher(settings).process_clash_set(job)
    return {
        tuple(sorted([each["a_global_id"], each["b_global_id"]]))
        for each in job["clashes"].values()
        if each["type"] == "pierce"
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run pierces", description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="each a file, or a folder of them")
    warnings.simplefilter("ignore", ifcsdf.ModelWarning)
    for path in parser.parse_args().models:
        scene = ifcsdf.load(files_of(path))
        ids = [element.id for element in scene.elements]
        listed = {tuple(sorted([ids[each.a], ids[each.b]])) for each in scene.clashes()}
        theirs = pierces(files_of(path))
        print(f"{path.stem}: {len(theirs & listed):,} of {len(theirs):,} pierces are listed.\n")
        lines = []
        for pair in sorted(theirs - listed):
            indices = [ids.index(each) for each in pair if each in ids]
            names = ", ".join(scene.elements[index].name for index in indices)
            distance = (
                f"{1000 * scene.distance(*indices).distance:.2f}" if len(indices) == 2 else ""
            )
            lines.append([*pair, names, distance])
        if lines:
            print(table(["GlobalId", "The other's", "Names", "Distance, mm"], lines), flush=True)


if __name__ == "__main__":
    main()
