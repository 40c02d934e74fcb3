"""A work limit that building a solid reaches is told, however late the solid is built."""

import json
from pathlib import Path

import pytest

import ifcsdf
from support import run

# Two huge spheres that differ by little more than the precision: where they cross is all noise.
RADIUS, SHIFT = 200.0, (1.5e-6, 0.45e-6, 1.05e-6)
MODEL = f"""ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
#1=IFCSPHERE($,{RADIUS});#2=IFCCARTESIANPOINT({SHIFT});#3=IFCAXIS2PLACEMENT3D(#2,$,$);
#4=IFCSPHERE(#3,{RADIUS});#5=IFCBOOLEANRESULT(.DIFFERENCE.,#1,#4);
#6=IFCSHAPEREPRESENTATION($,'Body','CSG',(#5));#7=IFCPRODUCTDEFINITIONSHAPE($,$,(#6));
#8=IFCROOF('dome',$,$,$,$,$,#7);
#9=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#10=IFCUNITASSIGNMENT((#9));
ENDSEC;END-ISO-10303-21;"""


def test_a_query_warns_once_and_changes_the_status():
    scene = ifcsdf.Scene(ifcsdf.Sphere(RADIUS) - ifcsdf.Sphere(RADIUS).placed(SHIFT))
    with pytest.warns(ifcsdf.ModelWarning, match="work limit") as caught:
        scene.signed_distance([0, 0, 0])
        scene.signed_distance([1, 0, 0])
    assert [warning.filename for warning in caught] == [__file__]
    assert scene.elements[0].status == "partial"


def test_strict_loading_builds_first():
    with pytest.raises(ifcsdf.Error, match="work limit"):
        ifcsdf.load(MODEL.encode(), strict=True)


def test_the_command_tells_of_it():
    Path("dome.ifc").write_text(MODEL)
    (element,) = json.loads(run("info", "dome.ifc", "--json").stdout)["elements"]
    assert element["status"] == "partial"
    assert "#8 IfcRoof" in element["problems"][0]
    assert "1 partial" in run("classify", "dome.ifc", "-", input="0,0,0").stderr
    refused = run("classify", "dome.ifc", "-", "--strict", input="0,0,0", status=1)
    assert "1 partial" in refused.stderr
    assert refused.stdout == ""
