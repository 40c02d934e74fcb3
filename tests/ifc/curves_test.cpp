#include <cmath>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

const double root_half = std::sqrt(0.5);

std::string arc(const std::string& basis, const std::string& from, const std::string& to,
                const std::string& rest = ".T.,.PARAMETER.") {
  return "[TRIMMEDCURVE(" + basis + ",(" + from + "),(" + to + ")," + rest + ")]";
}

std::string piece(const std::string& curve, const std::string& same_sense = ".T.") {
  return "[COMPOSITECURVESEGMENT(.DISCONTINUOUS.," + same_sense + "," + curve + ")]";
}

std::string composite(const std::string& pieces) {
  return "[COMPOSITECURVE((" + pieces + "),.F.)]";
}

/// A rod of radius 0.01.
Model rod(const std::string& curve, const std::string& limits = "$,$") {
  return body_of("[SWEPTDISKSOLID(" + curve + ",0.01,$," + limits + ")]");
}

bool passes(const Model& model, glm::dvec3 point) {
  return model.scene.signed_distance(point) < -0.009;
}

Model plate(const std::string& curve) {
  return body_of(extrusion("[ARBITRARYCLOSEDPROFILEDEF(.AREA.,$," + curve + ")]", 10));
}

const std::string unit_circle = "[CIRCLE(@<0,0>,1)]";

}  // namespace

TEST_CASE("a composite curve is closed if its ends meet, whatever its transition codes say") {
  const Model half_disc = plate(
      composite(piece(arc(unit_circle, "0.", "180.")) + "," + piece("[POLYLINE((<-1,0>,<1,0>))]")));
  CHECK(findings(half_disc).empty());
  check_distance(half_disc, {0, 0.75, 5}, -0.25);
  check_distance(half_disc, {0, -1, 5}, 1);
}

TEST_CASE("an arc wraps by its sense, and is never just the shorter one") {
  const Model sliver = rod(arc("[CIRCLE(@<0,0>,100)]", "359.6", "0."));
  CHECK(passes(sliver, {100 * std::cos(0.003), -100 * std::sin(0.003), 0}));
  CHECK(sliver.scene.bounds().size().y < 0.8);
  const Model long_way = rod(arc(unit_circle, "0.", "90.", ".F.,.PARAMETER."));
  CHECK(passes(long_way, {-1, 0, 0}));
  CHECK_FALSE(passes(long_way, {root_half, root_half, 0}));
}

TEST_CASE("a tiny angle on a large circle is no full turn, but a rounded full turn is") {
  CHECK(rod(arc("[CIRCLE(@<-100000,0>,100000)]", "0.", "0.00005")).scene.bounds().size().y < 0.1);
  CHECK(passes(rod(arc(unit_circle, "0.", "360.")), {-1, 0, 0}));
  CHECK(passes(
      body_of("[SWEPTDISKSOLID(" + arc(unit_circle, "0.", "6.2832") + ",0.01,$,$,$)]", in_radians),
      {-1, 0, 0}));
  const Model with_nothing_between = rod(composite(piece("[POLYLINE((<1,-1>,<1,0>))]") + "," +
                                                   piece(arc(unit_circle, "<1,0>", "<1,0>"))));
  check_bounds(with_nothing_between, {0.99, -1, -0.01}, {1.01, 0, 0.01});
}

TEST_CASE("trims of many turns are degrees if the curve has a gap either way") {
  const std::string path =
      composite(piece("[POLYLINE((<1,-2>,<1,-0.1>))]") + "," +
                piece(arc(unit_circle, "0.", "90.")) + "," + piece("[POLYLINE((<0,1>,<-2,1>))]"));
  const Model bar = body_of("[SWEPTDISKSOLID(" + path + ",0.01,$,$,$)]", in_radians);
  CHECK_THAT(findings(bar), Says("read as degrees"));
  check_bounds(bar, {-2, -2, -0.01}, {1.01, 1.01, 0.01});
}

TEST_CASE("trims are read in the other unit of angle if only that makes the curve meet") {
  const auto slab = [](const std::string& curve, const Header& header) {
    return body_of(extrusion("[ARBITRARYCLOSEDPROFILEDEF(.AREA.,$," + curve + ")]", 10), header);
  };
  const auto sector = [](const std::string& end, const std::string& corner) {
    return composite(piece(arc(unit_circle, "0.", end)) + "," +
                     piece("[POLYLINE((" + corner + ",<0,0>,<1,0>))]"));
  };
  for (const Model& quarter :
       {slab(sector("90.", "<0,1>"), in_radians), slab(sector("1.5707963268", "<0,1>"), {})}) {
    CHECK_THAT(findings(quarter), Says("meet only if its trims are"));
    check_bounds(quarter, {0, 0, 0}, {1, 1, 10});
    check_distance(quarter, {1.2, 1.6, 5}, 1);
  }
  // These sides meet the arc at 90 radians.
  const Model wider = slab(sector("90.", "<-0.448073616129,0.893996663601>"), in_radians);
  CHECK(findings(wider).empty());
  check_bounds(wider, {std::cos(90.0), 0, 0}, {1, 1, 10});

  const std::string halves = composite(piece(arc(unit_circle, "0.", "180.")) + "," +
                                       piece(arc(unit_circle, "180.", "360.")));
  for (const std::string& whole : {halves, arc(unit_circle, "0.", "360.")}) {
    check_distance(slab(whole, in_radians), {0, 0, 5}, -1);
  }
  const std::string with_points = arc(unit_circle, "<1,0>,0.", "<0,1>,90.");
  check_bounds(body_of("[SWEPTDISKSOLID(" + with_points + ",0.01,$,$,$)]", in_radians),
               {0, 0, -0.01}, {1.01, 1.01, 0.01});
  // As radians, this would be seven turns.
  CHECK_FALSE(passes(rod(arc(unit_circle, "0.", "43.982297")), {-1, 0, 0}));
}

TEST_CASE("limits that are typed as lengths are measured along any curve") {
  const auto lengths = [](const std::string& from, const std::string& to) {
    return "IFCLENGTHMEASURE(" + from + "),IFCNONNEGATIVELENGTHMEASURE(" + to + ")";
  };
  check_bounds(rod("[CIRCLE(@<0,0>,2)]", lengths("3.14159265", "6.28318531")), {-2.01, 0, -0.01},
               {0, 2.01, 0.01});
  check_bounds(rod("[LINE(<0,0,0>,[VECTOR({1,0,0},4.)])]", lengths("1.", "9.")), {1, -0.01, -0.01},
               {9, 0.01, 0.01});
  check_bounds(rod("[POLYLINE((<0,0>,<4,0>,<4,4>))]", lengths("1.", "5.")), {1, -0.01, -0.01},
               {4.01, 1, 0.01});
  // A quarter of this ellipse is 2 E(m = 3/4) long.
  check_bounds(rod("[ELLIPSE(@<0,0>,2,1)]", lengths("0.", "2.42211206")), {0, 0, -0.01},
               {2.01, 1.01, 0.01}, 2e-4);
}

TEST_CASE("the stated kind of trim is preferred") {
  const auto trimmed = [](const std::string& master) {
    return rod(arc(unit_circle, "<1,0>,IFCPARAMETERVALUE(0.)", "IFCPARAMETERVALUE(270.),<0,1>",
                   ".T.," + master));
  };
  CHECK(passes(trimmed(".PARAMETER."), {-1, 0, 0}));
  CHECK_FALSE(passes(trimmed(".CARTESIAN."), {-1, 0, 0}));
  check_bounds(rod(arc("[LINE(<0,0,0>,[VECTOR({3,0,0},2.)])]", "1.", "3.")), {2, -0.01, -0.01},
               {6, 0.01, 0.01});
}

TEST_CASE("an ellipse is trimmed by its parameter, not by the polar angle") {
  const std::string ellipse = "[ELLIPSE(@<0,0>,4,1)]";
  for (const std::string& edge :
       {arc(ellipse, "-60.", "60."), arc(ellipse, "<2,-0.866025403784>", "<2,0.866025403784>")}) {
    const Model cap = plate(edge);
    CHECK(status_of(cap) == Status::exact);
    check_bounds(cap, {2, -std::sqrt(0.75), 0}, {4, std::sqrt(0.75), 10});
  }
}

TEST_CASE("a segment is walked backwards if SameSense says so, or if only that joins it") {
  for (const std::string same_sense : {".F.", ".T."}) {
    const Model quarter = plate(composite(piece("[POLYLINE((<1,0>,<0,0>,<0,1>))]") + "," +
                                          piece(arc(unit_circle, "0.", "90."), same_sense)));
    check_distance(quarter, {2 * root_half, 2 * root_half, 5}, 1);
    check_distance(quarter, {0.2, 0.3, 5}, -0.2);
    CHECK(findings(quarter).empty() == (same_sense == ".F."));
  }
}

TEST_CASE("a profile is closed and cleaned, with a warning if it was open") {
  const Model open = plate("[POLYLINE((<0,0>,<0,2>,<0,2>,<2,2>,<2,0>))]");
  CHECK_THAT(findings(open), Says("IfcPolyline: it is not closed"));
  CHECK(status_of(open) == Status::exact);
  check_distance(open, {1, 0.5, 5}, -0.5);
}

TEST_CASE("a three-point arc lies in its points' plane, or is straight") {
  const auto through = [](const std::string& points) {
    return rod("[INDEXEDPOLYCURVE([CARTESIANPOINTLIST3D((" + points +
               "))],(IFCARCINDEX((1,2,3))),$)]");
  };
  CHECK(passes(through("(1,0,5),(0,0,6),(-1,0,5)"), {root_half, 0, 5 + root_half}));
  check_bounds(through("(0,0,0),(1,0,0),(3,0,0)"), {0, -0.01, -0.01}, {3, 0.01, 0.01});
}

TEST_CASE("the limits of a swept disk follow its curve's parameters") {
  const std::string bend =
      composite(piece("[POLYLINE((<1,-2>,<1,0>))]") + "," + piece(arc(unit_circle, "0.", "180.")));
  const Model part = rod(bend, "0.5,91.");
  CHECK(findings(part).empty());
  check_bounds(part, {0, -1, -0.01}, {1.01, 1.01, 0.01});
  for (const std::string whole : {"0.,181.", "0.,1.", "0.,2.", "0.,5.14159265", "0.,5000."}) {
    CAPTURE(whole);
    const Model model = rod(bend, whole);
    check_bounds(model, {-1.01, -2, -0.01}, {1.01, 1.01, 0.01});
    CHECK((findings(model).find("out of") != std::string::npos) == (whole == "0.,5000."));
  }
  check_bounds(rod(unit_circle, "90.,180."), {-1.01, 0, -0.01}, {0, 1.01, 0.01});
}

TEST_CASE("a swept disk keeps its bore, has flat ends and leaves no gap at a corner") {
  const Model pipe = body_of("[SWEPTDISKSOLID([POLYLINE((<0,0,0>,<2,0,0>,<2,2,0>))],0.2,0.1,$,$)]");
  check_distance(pipe, {1, 0, 0}, 0.1);
  check_distance(pipe, {-1, 0.15, 0}, 1);
  check_distance(pipe, {2.15, -0.15, 0}, -0.05);
  const Model ring =
      body_of("[SWEPTDISKSOLID([POLYLINE((<0,0,0>,<2,0,0>,<2,2,0>,<0,2,0>,<0,0,0>))],0.2,$,$,$)]");
  check_distance(ring, {-0.15, -0.15, 0}, -0.05);
}

TEST_CASE("a polygonal swept disk rounds its corners") {
  const Model bar =
      body_of("[SWEPTDISKSOLIDPOLYGONAL([POLYLINE((<0,0,0>,<2,0,0>,<2,0,2>))],0.1,$,$,$,1.)]");
  check_distance(bar, {2, 0, 0}, std::sqrt(2.0) - 1.1);
}

TEST_CASE("an extrusion's depth runs along its direction, which may lean or point down") {
  check_bounds(
      body_of("[EXTRUDEDAREASOLID([RECTANGLEPROFILEDEF(.AREA.,$,$,2,2)],@<0,0,1>,{6,0,-8},5.)]"),
      {-1, -1, -3}, {4, 1, 1});
}

TEST_CASE("a partial revolution has two caps") {
  const Model bend = body_of(
      "[REVOLVEDAREASOLID([CIRCLEPROFILEDEF(.AREA.,$,@<3,0>,1)],$,[AXIS1PLACEMENT(<0,0,0>,{0,1,0})]"
      ",90.)]");
  check_distance(bend, {3, 0, 2}, 2);
  check_distance(bend, {-2, 0, -3}, 2);
  check_distance(bend, {3 * root_half, 0, -3 * root_half}, -1);
}

TEST_CASE("a spline is faceted within the tolerance") {
  const Model quarter = plate(composite(piece("[RATIONALBSPLINECURVEWITHKNOTS(2,(<1,0>,<1,1>,<0,1>)"
                                              ",.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.,"
                                              "(1.,0.707106781186548,1.))]") +
                                        "," + piece("[POLYLINE((<0,1>,<0,0>,<1,0>))]")));
  CHECK(status_of(quarter) == Status::approximate);
  for (int i = 1; i < 15; ++i) {
    check_distance(quarter, {1.1 * std::cos(i * 0.1), 1.1 * std::sin(i * 0.1), 5}, 0.1, 1e-4);
  }
  // The parabola y = 2x - x² has its top at (1, 1).
  check_distance(plate("[BEZIERCURVE(2,(<0,0>,<1,2>,<2,0>),.UNSPECIFIED.,.F.,.F.)]"), {1, 2, 5}, 1,
                 1e-4);
}

TEST_CASE("curves become tubes on request") {
  const std::string records =
      "#1=IFCANNOTATION('g1',$,$,$,$,$," +
      shape_of("[GEOMETRICCURVESET((" + unit_circle + ",<0,0>))]", "Annotation") + ");";
  CHECK(ids_of(model_of(records)).empty());
  check_distance(model_of(records, {.curve_radius = 0.1}), {0, 0, 0}, 0.9);
}

}  // namespace ifcsdf::test
