"""The options of pictures, and PNG files."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _parse
from ._arrays import Progress, numbers
from ._checks import check_keywords
from ._choice import Choice, chosen_elements
from ._colouring import NEEDS_FILE, ColourBy, colouring
from ._display import Pixels, with_alpha
from ._elements import Element
from ._results import Picture

Path = str | os.PathLike[str]
Plane = str | tuple[ArrayLike, ArrayLike]


class RenderOptions(TypedDict, total=False):
    """The keywords of `Scene.render` and `Scene.picture`.

    With no eye, the camera stands so that the whole scene shows.
    """

    size: tuple[int, int]
    """Width and height in pixels; (1600, 1200) by default."""
    view: Literal["iso", "top", "bottom", "front", "back", "left", "right"]
    eye: ArrayLike
    target: ArrayLike
    up: ArrayLike
    fov_degrees: float
    """Vertical. By default 45 with an eye, or else 28."""
    ortho: float | Literal["fit"]
    """The height of an orthographic view."""
    shading: Literal["lit", "sun", "flat"]
    method: Literal["march", "exact"]
    samples: int
    """Rays for each pixel. Unless it is 1, edges get four times as many."""
    background: str
    """As #rrggbb or #rrggbbaa, or the word transparent."""
    outlines: bool
    section: Plane
    """As z=1.2 or storey:NAME, or a point and a normal. What that points to is cut away."""
    texture: Path | Mapping[str, Path]
    """An image for every element, or one for each of some classes."""
    texture_size: float
    """That image's width in metres, where a shape has no mapping of its own."""
    offset: float
    """Draws the surface that lies this far outside every element: a clearance envelope."""
    sun_degrees: tuple[float, float]
    """The sun's azimuth, clockwise from +y, and its elevation."""
    focus: Choice
    """The elements to frame, by index or by filters as for `load`. The rest are ghosts."""
    colour_by: ColourBy
    """A key as for `Scene.values`, a CSV file, a value for each element, or a mapping from ids.

    Numbers get a colour scale, and text gets categories. None and NaN are no value.
    """
    colour_column: str | int
    """The column of values, by its header or its number from 1, if that file has several."""
    legend_title: str
    """In place of the title that `colour_by` brings, if any."""
    progress: Progress


def point_and_normal(
    name: str, plane: Plane | None, model: _core.Model
) -> _parse.PointAndNormal | None:
    if plane is None:
        return None
    if not isinstance(plane, str):
        # Through text, which loses no bit, so that both forms meet the same checks.
        plane = ":".join(
            ",".join(map(repr, numbers(vector, 3, "a plane's point or normal"))) for vector in plane
        )
    facts = model.facts()
    return _parse.plane(
        name, plane, list(zip(facts["storey_labels"], facts["storeys"], strict=True))
    )


def width_and_height(size: Sequence[int]) -> tuple[int, int]:
    if len(size) != 2 or not all(0 < side < 2**31 and side == int(side) for side in size):
        raise ValueError(f"size must be a width and a height in pixels, not {size!r}")
    return int(size[0]), int(size[1])


def draw(
    model: _core.Model,
    elements: Sequence[Element],
    options: RenderOptions,
    count_steps: bool = False,
) -> tuple[Picture, NDArray[np.uint32]]:
    """The picture, and each pixel's steps if they are counted."""
    check_keywords(options, RenderOptions)
    width, height = width_and_height(options.get("size", (1600, 1200)))
    given: dict[str, Any] = dict(options, count_steps=count_steps, progress=options.get("progress"))
    given["section"] = point_and_normal("section", options.get("section"), model)
    words = {"view": _parse.VIEWS, "shading": _parse.SHADINGS, "method": _parse.RAY_METHODS}
    for name, choices in words.items():
        if given.get(name) is not None:
            given[name] = _parse.choice(name, given[name], choices)
    if given.get("background") is not None:
        given["background"] = _parse.colour("background", given["background"])
    if given.get("ortho") == "fit":
        given["ortho"] = 0.0
    for name in ("eye", "target", "up"):
        if given.get(name) is not None:
            given[name] = numbers(given[name], 3, name)
    if texture := options.get("texture"):
        by_class = texture if isinstance(texture, Mapping) else {"": texture}
        # The last that fits an element wins, so the one for all goes first.
        pairs = sorted(by_class.items(), key=lambda pair: pair[0] != "")
        given["textures"] = [os.fspath(word) for pair in pairs for word in pair]
    if given.get("sun_degrees") is not None:
        given["sun_degrees"] = numbers(given["sun_degrees"], 2, "sun_degrees")
    if given.get("focus") is not None:
        given["focus"] = chosen_elements("focus", given["focus"], model, 5)
    column = given.pop("colour_column", None)
    if given.get("colour_by") is not None:
        if texture:
            raise _core.Error("colour_by: give either it or texture")
        title, values, categories = colouring(given["colour_by"], column, model, elements)
        given["colour_by"] = (given.get("legend_title") or title, values, categories)
    elif column is not None:
        raise _core.Error(NEEDS_FILE)
    colour, depth, normal, element, steps = _core.render(model, width, height, given)
    picture = Picture(
        colour.reshape(height, width, 4),
        depth.view(np.float32).reshape(height, width),
        normal.view(np.float32).reshape(height, width, 3),
        element.view(np.int32).reshape(height, width),
    )
    return picture, steps.view(np.uint32).reshape(-1, width)


def without_alpha(rgba: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.ascontiguousarray(rgba[..., :3]).view(Pixels)


def write_png(path: Path, image: ArrayLike) -> None:
    """Writes a uint8 array of shape (height, width, 3 or 4), whole or not at all."""
    _core.write_png(path, with_alpha(image))
