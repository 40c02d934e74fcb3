"""The sun, the focus and colours by value, in Python and in the command."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import ifcsdf
from support import PAVILION, run

SIZE = (240, 120)


def drawn(*words):
    done = run("render", PAVILION, "-o", "out.png", "--size", "240x120", *words)
    return np.asarray(Image.open("out.png").convert("RGB")), done.stderr


def test_the_command_and_python_draw_the_same(pavilion):
    image, _ = drawn("--sun=-70,25", "--focus=ifcwall", "--focus=IfcRoof", "--colour-by=class")
    same = pavilion.render(
        size=SIZE, sun_degrees=(-70, 25), focus=["ifcwall", "IfcRoof"], colour_by="class"
    )
    assert np.array_equal(image, same)


def test_a_filter_and_an_index_focus_alike(pavilion):
    index = next(i for i, element in enumerate(pavilion.elements) if element.name == "Globe")
    picture = pavilion.picture(size=(40, 30), focus=np.int64(index))
    assert set(np.unique(picture.element)) == {ifcsdf.NO_ELEMENT, index}
    by_id = pavilion.picture(size=(40, 30), focus=pavilion.elements[index].id)
    assert np.array_equal(picture.colour, by_id.colour)


def test_a_file_a_mapping_and_a_list_colour_alike(pavilion):
    values = {element.id: 1.5 * i for i, element in enumerate(pavilion.elements)}
    Path("cost.csv").write_text("".join(f"{id},{value}\n" for id, value in values.items()))
    image, messages = drawn("--colour-by", "cost.csv")
    assert "warning" not in messages
    for given in (Path("cost.csv"), values, np.array(list(values.values()))):
        same = pavilion.render(size=SIZE, colour_by=given, legend_title="cost")
        assert np.array_equal(image, same)


def test_a_column_of_a_table_is_named_alike_in_the_command_and_python(pavilion):
    lines = [f"{element.name},{element.id},{i},x" for i, element in enumerate(pavilion.elements)]
    Path("table.csv").write_text("\n".join(["Name,GlobalId,Cost,Note", *lines]))
    values = range(len(lines))
    expected = pavilion.render(size=SIZE, colour_by=values, legend_title="Cost")
    assert np.array_equal(drawn("--colour-by=table.csv", "--colour-column=Cost")[0], expected)
    for column in ("Cost", 3):
        same = pavilion.render(size=SIZE, colour_by="table.csv", colour_column=column)
        assert np.array_equal(same, expected)
    for options in ({}, {"colour_by": "class"}, {"colour_by": values}):
        with pytest.raises(ifcsdf.Error, match="colour_column: it needs a file"):
            pavilion.render(size=SIZE, colour_column="Cost", **options)


def test_texts_that_read_the_same_get_one_colour(pavilion):
    count = len(pavilion.elements)
    mixed = [("Gepru\u0308ft am", "Gepr\u00fcft\u00a0am")[i % 2] for i in range(count)]
    assert np.array_equal(
        pavilion.render(size=SIZE, colour_by=mixed),
        pavilion.render(size=SIZE, colour_by=["Gepr\u00fcft am"] * count),
    )


def test_elements_know_their_storey(pavilion):
    assert {element.storey for element in pavilion.elements} == {"Ground"}


def test_nothing_is_dropped_in_silence(pavilion):
    known = pavilion.elements[0].id
    Path("state.csv").write_text(f"id,state\n{known},built\nunknown,late\n")
    _, messages = drawn("--colour-by", "state.csv", "--focus", known, "--focus", "layer:None")
    for part in ("state.csv: line 3", "no value for", "layer:None"):
        assert part in messages
    for given in ("state.csv", {known: "built", "unknown": "late"}):
        with pytest.warns(ifcsdf.ModelWarning) as caught:
            pavilion.render(size=(8, 8), colour_by=given)
        assert [warning.filename for warning in caught] == [__file__] * 2


@pytest.mark.parametrize(
    "words",
    [
        ["--sun", "120"],
        ["--sun", "120,95"],
        ["--sun", "120,45", "--shading", "flat"],
        ["--focus", "IfcPile"],
        ["--focus", "IfcWall", "--exclude", "IfcWall"],
        ["--colour-by", "height"],
        ["--colour-by", "class", "--texture", "brick.png"],
    ],
    ids=" ".join,
)
def test_wrong_usage_names_the_option(words):
    assert words[0] in run("render", PAVILION, "-o", "out.png", *words, status=2).stderr


@pytest.mark.parametrize(
    "options",
    [{"focus": []}, {"focus": -1}, {"focus": "IfcPile"}, {"colour_by": [1]}, {"colour_by": {}}],
    ids=str,
)
def test_bad_keywords_are_refused_by_name(pavilion, options):
    with pytest.raises(ifcsdf.Error, match=next(iter(options))):
        pavilion.render(size=(8, 8), **options)


def test_a_filter_of_no_known_form_is_named():
    done = run("render", PAVILION, "-o", "out.png", "--focus", "wall", status=1)
    assert '"wall" is not an IFC class' in done.stderr
