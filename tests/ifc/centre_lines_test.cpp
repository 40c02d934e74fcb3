#include <fmt/format.h>

#include <cmath>
#include <functional>

#include "base/maths.h"
#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

const std::string x_line = "[LINE(<0,0>,[VECTOR({1,0},1.)])]";
const std::string dog_leg = "[POLYLINE((<0,0,0>,<10,0,0>,<10,0,0>,<10,20,0>))]";

std::string metres(double length) { return fmt::format("IFCLENGTHMEASURE({})", length); }

std::string part_of(const std::string& parent, const std::string& at, const std::string& start,
                    const std::string& length) {
  return fmt::format("[CURVESEGMENT(.CONTINUOUS.,{},{},{},{})]", at, start, length, parent);
}

std::string chain_of(const std::string& parts) { return "[COMPOSITECURVE((" + parts + "),.F.)]"; }

std::string placed_along(const std::string& curve, const std::string& distance,
                         const std::string& offsets = "$,$,$") {
  return fmt::format(
      "[LINEARPLACEMENT($,[AXIS2PLACEMENTLINEAR([POINTBYDISTANCEEXPRESSION({},{},{})],$,$)],$)]",
      distance, offsets, curve);
}

Model ball_at(const std::string& placement, const std::string& centre = "0,0,0",
              const Header& header = {.schema = "IFC4X3"}) {
  return model_of(product(1, "SIGN", "[SPHERE(@<" + centre + ">,1)]", placement), {}, header);
}

void check_centre(const Model& ball, glm::dvec3 expected) {
  check_bounds(ball, expected - 1.0, expected + 1.0);
}

Model tube_along(const std::string& curve) {
  return body_of("[SWEPTDISKSOLID(" + curve + ",0.1,$,$,$)]");
}

std::string old_centre_line(const std::string& plan, const std::string& gradients = "",
                            const std::string& start = "$") {
  return fmt::format(
      "[ALIGNMENTCURVE([ALIGNMENT2DHORIZONTAL({},([ALIGNMENT2DHORIZONTALSEGMENT($,$,$,{})]))],{},$)"
      "]",
      start, plan, gradients.empty() ? "$" : "[ALIGNMENT2DVERTICAL((" + gradients + "))]");
}

Model old_ball(const std::string& curve, const std::string& distance,
               const std::string& orientation = "$", const std::string& centre = "0,0,0") {
  return ball_at(fmt::format("[LINEARPLACEMENT({},[DISTANCEEXPRESSION({})],{},$)]", curve, distance,
                             orientation),
                 centre, {.schema = "IFC4X1"});
}

/// Where a curve from the origin along x ends, by small steps.
glm::dvec3 end_of(const std::function<double(double)>& curvature, double length) {
  constexpr int steps = 20'000;
  const double step = length / steps;
  glm::dvec2 point{0};
  double heading = 0;
  for (int i = 0; i < steps; ++i) {
    const double turn = curvature((i + 0.5) * step) * step;
    point += step * at_angle(heading + turn / 2);
    heading += turn;
  }
  return {point, 0};
}

/// 100 m along y. Up to 40 m it is level, and then it takes on a cant along `spiral` for 40 m.
std::string canted_track(const std::string& spiral, double height) {
  const std::string plan =
      chain_of(part_of(x_line, "[AXIS2PLACEMENT2D(<0,0>,{0,1})]", metres(0), metres(100)));
  return fmt::format(
      "[SEGMENTEDREFERENCECURVE(({},{},{}),.F.,{},$)]",
      part_of(x_line, "@<0,0,0>", metres(0), metres(40)),
      part_of(spiral, "@<40,0,0>", metres(0), metres(40)),
      part_of(x_line, fmt::format("[AXIS2PLACEMENT3D(<80,{},0>,{{0,0.28,0.96}},$)]", height),
              metres(0), metres(20)),
      plan);
}

/// 100 m along x.
const std::string straight_plan = chain_of(part_of(x_line, "@<0,0>", metres(0), metres(100)));

std::string gradient_of(const std::string& parts) {
  return fmt::format("[GRADIENTCURVE(({}),.F.,{},$)]", parts, straight_plan);
}

/// Each offset is a chainage, and then how far to the left and up.
std::string offset_from(const std::string& base, std::initializer_list<glm::dvec3> offsets) {
  std::string list;
  for (const glm::dvec3& offset : offsets) {
    list += fmt::format("{}[POINTBYDISTANCEEXPRESSION({},{},{},$,{})]", list.empty() ? "" : ",",
                        metres(offset.x), offset.y, offset.z, base);
  }
  return fmt::format("[OFFSETCURVEBYDISTANCES({},({}),$)]", base, list);
}

}  // namespace

TEST_CASE("a distance along a curve may be a parameter of it") {
  const auto at = [](const std::string& curve, const std::string& parameter) {
    return ball_at(placed_along(curve, "IFCPARAMETERVALUE(" + parameter + ")"));
  };
  check_centre(at(dog_leg, "2.25"), {10, 5, 0});
  check_centre(at("[CIRCLE(@<0,0>,4)]", "60."), {2, std::sqrt(12.0), 0});
  check_centre(at("[ELLIPSE(@<0,0>,4,2)]", "60."), {2, std::sqrt(3.0), 0});
  check_centre(at("[LINE(<1,0,0>,[VECTOR({0,1,0},3.)])]", "2."), {1, 6, 0});
  check_centre(ball_at(placed_along("[ELLIPSE(@<0,0>,2,1)]", metres(2.42211206), "0.5,$,$")),
               {0, 0.5, 0});
}

TEST_CASE("at a corner, the tangent before it governs") {
  check_centre(ball_at(placed_along(dog_leg, metres(10.000001), "2.,$,3.")), {13, 2, 0});
  check_centre(ball_at(placed_along(dog_leg, "IFCPARAMETERVALUE(2.)", "2.,$,$")), {10, 2, 0});
  check_centre(ball_at(placed_along(dog_leg, metres(10.001), "2.,$,$")), {8, 0.001, 0});
}

TEST_CASE("an element is told what is doubtful about its place along a curve") {
  const Model past = ball_at(placed_along(dog_leg, metres(35)));
  check_centre(past, {10, 25, 0});
  CHECK_THAT(findings(past), Says("past an end of its curve"));
  const std::string spline = "[BEZIERCURVE(2,(<0,0>,<1,2>,<2,0>),.UNSPECIFIED.,.F.,.F.)]";
  const Model both = model_of(product(1, "SIGN", "[SPHERE($,1)]", placed_along(spline, metres(1))) +
                              product(2, "SIGN", "[SPHERE($,1)]", placed_along(spline, metres(2))));
  CHECK(status_of(both, 0) == Status::approximate);
  CHECK(status_of(both, 1) == Status::approximate);
}

TEST_CASE("a curve segment takes a piece of any curve, either way, to any place") {
  const Model forward = tube_along(chain_of(part_of(dog_leg, "@<0,0,5>", metres(4), metres(9))));
  CHECK(status_of(forward) == Status::exact);
  check_bounds(forward, {0, -0.1, 4.9}, {6.1, 3, 5.1});
  check_bounds(tube_along(chain_of(part_of(dog_leg, "@<0,0>", metres(13), metres(-9)))),
               {0, -6, -0.1}, {3.1, 0.1, 0.1});
  check_bounds(tube_along(chain_of(
                   part_of(dog_leg, "@<0,0>", "IFCPARAMETERVALUE(2.)", "IFCPARAMETERVALUE(0.5)"))),
               {0, -0.1, -0.1}, {10, 0.1, 0.1});

  const Model hoop = tube_along(
      chain_of(part_of("[CIRCLE(@<7,7>,2)]", "[AXIS2PLACEMENT3D(<0,0,0>,{0,-1,0},{1,0,0})]",
                       metres(1), metres(4 * pi))));
  CHECK(status_of(hoop) == Status::exact);
  check_bounds(hoop, {-2.1, -0.1, -0.1}, {2.1, 0.1, 4.1});
  const Model oval = tube_along(
      chain_of(part_of("[ELLIPSE(@<0,0>,2,1)]", "@<0,0>", metres(0), metres(2.42211206))));
  CHECK(status_of(oval) == Status::approximate);
  check_distance(oval, {std::sin(1.0), 2 - 2 * std::cos(1.0), 1}, 0.9, 1e-4);
}

TEST_CASE("a circular segment keeps each of its turns") {
  const int turns = GENERATE(2, 4, 8);
  const double length = turns * full_turn * 2;
  const std::string plan =
      chain_of(part_of("[CIRCLE(@<0,0>,2)]", "@<0,0>", metres(0), metres(length)));
  const Model ring = tube_along(plan);
  CHECK(status_of(ring) == Status::exact);
  check_distance(ring, {0, 2, 0}, 1.9);

  // A helix that rises by 1 in 10. Each turn passes over (0, 4), halfway up its rise.
  const std::string slope = part_of(x_line, "[AXIS2PLACEMENT2D(<0,0>,{10,1})]", metres(0),
                                    metres(length * std::sqrt(1.01)));
  const std::string helix = GENERATE_COPY(
      fmt::format("[GRADIENTCURVE(({}),.F.,{},$)]", slope, plan),
      old_centre_line(fmt::format("[CIRCULARARCSEGMENT2D(<0,0>,0.,{},2.,.T.)]", length),
                      fmt::format("[ALIGNMENT2DVERSEGLINE($,$,$,0.,{},0.,0.1)]", length)));
  const Model ramp = tube_along(helix);
  check_distance(ramp, {0, 2, length / 20}, 1.9, 2e-4);
  for (int turn = 0; turn < turns; ++turn)
    check_distance(ramp, {0, 4, (turn + 0.5) * full_turn * 0.2}, -0.1, 2e-4);
}

TEST_CASE("a circular segment of too many turns is refused") {
  const std::string coil = part_of("[CIRCLE(@<0,0>,1)]", "@<0,0>", metres(0), metres(7000));
  CHECK_THAT(findings(tube_along(chain_of(coil))), Says("limit of 1024 turns"));
}

TEST_CASE("gradients within the segments of gradients are refused before they take too long") {
  std::string records = "#10=IFCPOLYLINE((<0,0>,<9,0>));";
  for (int i = 11; i < 40; ++i) {
    records += fmt::format("#{}=IFCGRADIENTCURVE(({}),.F.,#10,$);", i,
                           part_of(fmt::format("#{}", i - 1), "@<0,0>", metres(0), metres(9)));
  }
  CHECK_THAT(findings(model_of(
                 records + product(1, "SIGN", "[SPHERE($,1)]", placed_along("#39", metres(1))))),
             Says("limit of 2"));
}

TEST_CASE("cant lifts and rolls a track in step with the curvature of its spiral") {
  const std::pair<std::string, double> spirals_and_shares[] = {
      {"[CLOTHOID(@<0,0>,300.)]", 0.25},
      {"[COSINESPIRAL(@<0,0>,-900.,900.)]", (1 - std::cos(pi / 4)) / 2},
      {fmt::format("[SINESPIRAL(@<0,0>,{},200.,$)]", -1000 * full_turn), 0.25 - 1 / full_turn},
      {"[SECONDORDERPOLYNOMIALSPIRAL(@<0,0>,100.,$,$)]", 0.0625},
      {fmt::format("[THIRDORDERPOLYNOMIALSPIRAL(@<0,0>,{},100.,$,$)]", -std::pow(6e7, 0.25)),
       3.0 / 16 - 2.0 / 64}};
  for (const auto& [spiral, share] : spirals_and_shares) {
    CAPTURE(spiral);
    const double roll = share * std::asin(0.28);
    check_centre(ball_at(placed_along(canted_track(spiral, 0), metres(50)), "0,2,0"),
                 {-2 * std::cos(roll), 50, -2 * std::sin(roll)});
    check_centre(ball_at(placed_along(canted_track(spiral, 0.2), metres(50))),
                 {0, 50, 0.2 * share});
    check_centre(ball_at(placed_along(canted_track(spiral, 0.2), metres(90), "-1.,$,$")),
                 {0.96, 90, 0.48});
  }
}

TEST_CASE("a derived reference rolls with the cant, and a fixed one does not") {
  const auto sweep = [](const std::string& kind) {
    return body_of(fmt::format(
        "[{}REFERENCESWEPTAREASOLID([RECTANGLEPROFILEDEF(.AREA.,$,$,0.2,2)],$,{},{},{},{{0,0,1}})]",
        kind, canted_track("[CLOTHOID(@<0,0>,300.)]", 0), metres(30), metres(95)));
  };
  const Model rolling = sweep("DIRECTRIXDERIVED");
  check_distance(rolling, {0, 29, 0}, 1, 1e-4);
  check_distance(rolling, {1.92, 90, 0.56}, 1, 1e-4);
  check_distance(
      rolling, {2 * std::cos(std::asin(0.28) / 2), 60, 2 * std::sin(std::asin(0.28) / 2)}, 1, 1e-4);
  check_distance(sweep("FIXED"), {2, 90, 0}, 1);
}

TEST_CASE("an IFC4X1 plan has lines, arcs and transition curves") {
  check_centre(
      old_ball(old_centre_line("[LINESEGMENT2D(<1,2>,90.,50.)]", "", "1000."), "1010.,3.,4.,$,.T."),
      {-2, 12, 4});
  check_centre(
      old_ball(old_centre_line("[CIRCULARARCSEGMENT2D(<0,0>,0.,50.,20.,.F.)]"), "10.,$,$,$,.T."),
      {20 * std::sin(0.5), 20 * std::cos(0.5) - 20, 0});
  const std::pair<std::string, std::function<double(double)>> laws[] = {
      {"CLOTHOIDCURVE", [](double t) { return t; }},
      {"BLOSSCURVE", [](double t) { return t * t * (3 - 2 * t); }},
      {"COSINECURVE", [](double t) { return (1 - std::cos(pi * t)) / 2; }},
      {"SINECURVE", [](double t) { return t - std::sin(full_turn * t) / full_turn; }},
      {"BIQUADRATICPARABOLA",
       [](double t) { return t < 0.5 ? 2 * t * t : 1 - 2 * square(1 - t); }}};
  for (const auto& law : laws) {
    CAPTURE(law.first);
    const std::string curve = old_centre_line(
        "[TRANSITIONCURVESEGMENT2D(<0,0>,0.,60.,200.,50.,.T.,.F.,." + law.first + ".)]");
    check_centre(old_ball(curve, "47.,$,$,$,.T."),
                 end_of([&](double s) { return 0.005 - 0.025 * law.second(s / 60); }, 47));
  }
  const glm::dvec3 on_cubic =
      old_ball(old_centre_line(
                   "[TRANSITIONCURVESEGMENT2D(<0,0>,0.,60.,$,300.,.T.,.T.,.CUBICPARABOLA.)]"),
               "50.,$,$,$,.T.")
          .scene.bounds()
          .centre();
  CHECK_THAT(on_cubic.y, WithinAbs(std::pow(on_cubic.x, 3) / (6 * 300 * 60), 1e-6));
  CHECK_THAT(on_cubic.x + std::pow(on_cubic.x, 5) / (40 * square(300 * 60)), WithinAbs(50, 1e-4));
}

TEST_CASE("an IFC4X1 gradient has lines, parabolas and arcs") {
  const std::string plan = "[LINESEGMENT2D(<0,0>,0.,100.)]";
  const std::string ramp = old_centre_line(plan,
                                           "[ALIGNMENT2DVERSEGLINE($,$,$,0.,40.,5.,0.75)],["
                                           "ALIGNMENT2DVERSEGLINE($,$,$,40.,60.,35.,0.)]");
  check_centre(old_ball(ramp, "20.,$,2.,$,.T."), {20, 0, 22});
  check_centre(old_ball(ramp, "20.,$,$,$,.F."), {16, 0, 17});
  check_centre(old_ball(ramp, "60.,$,$,$,$"), {50, 0, 35});
  check_centre(old_ball("[POLYLINE((<0,0,0>,<40,0,30>))]", "20.,$,$,$,.T."), {20, 0, 15});
  check_centre(
      old_ball(ramp, "20.,$,$,$,.T.", "[ORIENTATIONEXPRESSION({-1,0,0},{0,0,1})]", "3,0,1"),
      {20, 3, 21});
  check_centre(ball_at("[LINEARPLACEMENT([LOCALPLACEMENT($,@<0,7,0>)]," + ramp +
                           ",[DISTANCEEXPRESSION(20.,$,$,$,.T.)],$,$)]",
                       "0,0,0", {.schema = "IFC4X2"}),
               {20, 7, 20});

  const std::string crest = "[ALIGNMENT2DVERSEGPARABOLICARC($,$,$,0.,50.,5.,0.1,500.,.T.)]";
  check_centre(old_ball(old_centre_line(plan, crest), "30.,$,$,$,.T."), {30, 0, 7.1});
  check_centre(
      old_ball(old_centre_line(plan, "[ALIGNMENT2DVERSEGCIRCULARARC($,$,$,0.,40.,5.,0.,50.,.F.)]"),
               "30.,$,$,$,.T."),
      {30, 0, 15});
  const Model valley =
      old_ball(old_centre_line(plan, crest + ",[ALIGNMENT2DVERSEGLINE($,$,$,50.,50.,12.5,0.2)]"),
               "30.,$,$,$,.T.");
  check_centre(valley, {30, 0, 8.9});
  CHECK_THAT(findings(valley), Says("IsConvex is reversed"));
}

TEST_CASE("a gradient or a cant exists only where both it and its base have segments") {
  const auto level = [](double start, double length) {
    return gradient_of(part_of(x_line, fmt::format("@<{},5>", start), metres(0), metres(length)));
  };
  const auto check_runs = [](const std::string& curve, double from, double to, double y = 0) {
    check_bounds(tube_along(curve), {from, y - 0.1, 4.9}, {to, y + 0.1, 5.1});
  };
  check_runs(level(20, 40), 20, 60);
  check_runs(level(-20, 80), 0, 60);
  check_runs(level(70, 80), 70, 100);
  check_runs(offset_from(level(20, 40), {{20, 3, 0}}), 20, 60, 3);
  check_runs(fmt::format("[SEGMENTEDREFERENCECURVE(({}),.F.,{},$)]",
                         part_of(x_line, "@<30,0,0>", metres(0), metres(50)), level(20, 40)),
             30, 60);
  check_runs(old_centre_line("[LINESEGMENT2D(<0,0>,0.,100.)]",
                             "[ALIGNMENT2DVERSEGLINE($,$,$,20.,40.,5.,0.)]"),
             20, 60);
  CHECK_THAT(findings(tube_along(level(200, 40))), Says("none of its segments lies over its base"));

  check_centre(ball_at(placed_along(level(20, 40), metres(30))), {30, 0, 5});
  CHECK_THAT(findings(ball_at(placed_along(level(20, 40), metres(10)))), Says("past an end"));
}

TEST_CASE("a gradient's last segment is as long in plan as its closing segment says") {
  const std::string ramp =
      part_of(x_line, "[AXIS2PLACEMENT2D(<0,0>,{4,3})]", metres(0), metres(50));
  const auto closed_at = [&](const std::string& point) {
    return tube_along(
        gradient_of(ramp + "," + part_of(x_line, "@<" + point + ">", metres(0), metres(0))));
  };
  check_distance(tube_along(gradient_of(ramp)), {80, 0, 60}, 50);
  check_distance(closed_at("40,30"), {80, 0, 60}, 50);
  check_distance(closed_at("50,37.5"), {80, 0, 60}, 37.5);
}

TEST_CASE("an offset curve has a tangent of its own") {
  const auto ahead_on = [](const std::string& curve, double chainage) {
    return ball_at(placed_along(curve, metres(chainage)), "5,0,0");
  };
  const std::string widening = offset_from(straight_plan, {{0, 0, 0}, {40, 30, 0}});
  check_centre(ahead_on(widening, 0), {4, 3, 0});
  check_centre(ahead_on(widening, 40), {44, 33, 0});
  check_centre(ahead_on(widening, 50), {55, 30, 0});
  check_centre(ahead_on(offset_from(straight_plan, {{0, 0, 0}, {40, 0, -30}}), 20), {24, 0, -18});
  check_centre(ahead_on(offset_from(widening, {{0, 5, 0}}), 20), {21, 22, 0});
  CHECK(status_of(tube_along(widening)) == Status::exact);

  // Halfway to the centre of a bend, it moves on at half the speed of its base.
  const std::string bend =
      chain_of(part_of("[CIRCLE(@<0,0>,20)]", "@<0,0>", metres(0), metres(30)));
  check_centre(ahead_on(offset_from(bend, {{0, 10, 0}, {8, 13, 0}}), 0), {4, 13, 0});
}

TEST_CASE("a polynomial's segment is measured by length or by parameter, as it is typed") {
  // Along y = x² / 200, from its vertex.
  const auto length_to = [](double x) {
    return x * std::hypot(1, x / 100) / 2 + 50 * std::asinh(x / 100);
  };
  const auto parameter = [](double t) { return fmt::format("IFCPARAMETERVALUE({})", t); };
  const auto from_minus_80 = [](const std::string& xs, const std::string& ys,
                                const std::string& start, const std::string& extent) {
    return part_of(fmt::format("[POLYNOMIALCURVE(@<0,0>,({}),({}),$)]", xs, ys),
                   "[AXIS2PLACEMENT2D(<-80,32>,{1,-0.8})]", start, extent);
  };
  const std::string by_length =
      from_minus_80("0.,1.", "0.,0.,0.005", metres(length_to(-80)), metres(length_to(80)));
  const std::string scaled =
      from_minus_80("0.,40.", "0.,0.,8.", metres(length_to(-80)), metres(length_to(80)));
  const std::string by_parameter = from_minus_80("0.,40.", "0.,0.,8.", parameter(-2), parameter(2));
  for (const std::string& part : {by_length, scaled, by_parameter}) {
    const Model at_end = ball_at(placed_along(chain_of(part), metres(length_to(80))));
    check_centre(at_end, {0, 0, 0});
    CHECK(findings(at_end).empty());
    CHECK_THAT(findings(ball_at(placed_along(chain_of(part), metres(length_to(81))))),
               Says("past an end"));
  }

  const std::string mistyped = from_minus_80("0.,1.", "0.,0.,0.005", metres(-80), metres(80));
  const Model joined = ball_at(
      placed_along(chain_of(mistyped + "," + part_of(x_line, "@<0,0>", metres(0), metres(9))),
                   metres(length_to(80) + 5)));
  check_centre(joined, {5, 0, 0});
  CHECK_THAT(findings(joined), Says("not as they are typed"));
}

TEST_CASE("segments that are called continuous and do not meet are told of") {
  const std::string parts = part_of(x_line, "@<0,0>", metres(0), metres(10)) + "," +
                            part_of(x_line, "@<10,0.25>", metres(0), metres(10));
  CHECK_THAT(findings(ball_at(placed_along(chain_of(parts), metres(1)))),
             Says("ends 0.250 m from"));
  CHECK_THAT(findings(ball_at(placed_along(gradient_of(parts), metres(1)))),
             Says("ends 0.250 m from"));
}

TEST_CASE("a linear placement with no parent is in the frame of its IfcAlignment") {
  const std::string road = gradient_of(part_of(x_line, "@<0,5>", metres(0), metres(100)));
  const std::string frame = "[LOCALPLACEMENT($,[AXIS2PLACEMENT3D(<300,200,0>,$,{0,1,0})])]";
  const auto ball_on = [](const std::string& placement, const std::string& owners) {
    return model_of(product(1, "SIGN", "[SPHERE($,1)]", placement) + owners, {},
                    {.schema = "IFC4X3_ADD2"});
  };
  const std::string owner =
      fmt::format("#2=IFCALIGNMENT('a',$,$,$,$,{},{},$);", frame, shape_of(road, "Axis"));
  check_centre(ball_on(placed_along(road, metres(12)), owner), {300, 212, 5});
  check_centre(ball_on(placed_along(straight_plan, metres(12)), owner), {300, 212, 0});
  check_centre(ball_on(placed_along(offset_from(road, {{0, 3, 0}}), metres(12)), owner),
               {297, 212, 5});
  check_centre(ball_on(placed_along(dog_leg, metres(2)), owner), {2, 0, 0});
  check_centre(ball_on(placed_along(road, metres(12)),
                       fmt::format("#2=IFCALIGNMENT('a',$,$,$,$,{},$,$);#3=IFCALIGNMENTVERTICAL('v'"
                                   ",$,$,$,$,$,{});#4=IFCRELNESTS('n',$,$,$,#2,(#3));",
                                   frame, shape_of(road, "Axis"))),
               {300, 212, 5});
  check_centre(
      ball_on(fmt::format("[LINEARPLACEMENT({},[DISTANCEEXPRESSION(2.,$,$,$,.T.)],$,$)]", dog_leg),
              fmt::format("#2=IFCALIGNMENT('a',$,$,$,$,{},$,{},$);", frame, dog_leg)),
      {300, 202, 0});
}

}  // namespace ifcsdf::test
