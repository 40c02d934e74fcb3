// Writes advanced breps in the shorthand of sketch.h, in any frame and to any number of decimals.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <vector>

#include "ifc/sketch.h"

namespace ifcsdf::test {

struct BrepWriter {
  using Point = glm::dvec3;

  /// An IfcEdgeCurve, as one face has it.
  struct Edge {
    std::string text;
    bool forward = true;

    Edge operator-() const { return {text, !forward}; }
  };
  using Loop = std::vector<Edge>;

  static constexpr Point x{1, 0, 0};
  static constexpr Point y{0, 1, 0};
  static constexpr Point z{0, 0, 1};

  Placement frame{};
  int decimals = 12;

  static std::string list(const std::vector<std::string>& items) {
    return fmt::format("({})", fmt::join(items, ","));
  }

  [[nodiscard]] std::string point(Point local) const {
    const double scale = std::pow(10.0, decimals);
    const Point p = glm::round(frame.to_world(local) * scale) / scale + 0.0;
    return fmt::format("<{0:.{3}f},{1:.{3}f},{2:.{3}f}>", p.x, p.y, p.z, decimals);
  }
  [[nodiscard]] std::string direction(Point local) const {
    const Point d = frame.axes * glm::normalize(local);
    return fmt::format("{{{0:.{3}f},{1:.{3}f},{2:.{3}f}}}", d.x, d.y, d.z, decimals + 1);
  }
  [[nodiscard]] std::string axes(Point origin, Point axis) const {
    const Point reference = std::abs(glm::normalize(axis).x) < 0.9 ? x : y;
    return fmt::format("[AXIS2PLACEMENT3D({},{},{})]", point(origin), direction(axis),
                       direction(reference));
  }

  [[nodiscard]] std::string polyline(const std::vector<Point>& corners) const {
    std::vector<std::string> points;
    points.reserve(corners.size());
    for (const Point& p : corners) points.push_back(point(p));
    return "[POLYLINE(" + list(points) + ")]";
  }
  [[nodiscard]] std::string circle(Point centre, Point axis, double radius) const {
    return fmt::format("[CIRCLE({},{:.15f})]", axes(centre, axis), radius);
  }

  /// With the semi-axes `a` and `b`, and running from the first towards the second.
  [[nodiscard]] std::string ellipse(Point centre, Point a, Point b) const {
    return fmt::format("[ELLIPSE([AXIS2PLACEMENT3D({},{},{})],{:.15f},{:.15f})]", point(centre),
                       direction(glm::cross(a, b)), direction(a), glm::length(a), glm::length(b));
  }

  /// A quadratic spline that has these control points, and so passes only through the ends.
  [[nodiscard]] std::string spline(const std::vector<Point>& controls) const {
    std::vector<std::string> points;
    std::vector<std::string> counts;
    std::vector<std::string> knots;
    for (std::size_t i = 0; i < controls.size(); ++i) {
      points.push_back(point(controls[i]));
      if (i + 1 == controls.size()) break;
      counts.emplace_back(i == 0 || i + 2 == controls.size() ? "3" : "1");
      knots.push_back(fmt::format("{}.", i));
    }
    return fmt::format("[BSPLINECURVEWITHKNOTS(2,{},.UNSPECIFIED.,.U.,.U.,{},{},.UNSPECIFIED.)]",
                       list(points), list(counts), list(knots));
  }

  [[nodiscard]] Edge edge(Point from, Point to, const std::string& curve) const {
    return {fmt::format("[EDGECURVE([VERTEXPOINT({})],[VERTEXPOINT({})],{},.T.)]", point(from),
                        point(to), curve)};
  }
  [[nodiscard]] Edge line(Point from, Point to) const {
    return edge(from, to, polyline({from, to}));
  }

  /// Counter-clockwise about the axis.
  [[nodiscard]] Edge arc(Point centre, Point axis, Point from, Point to) const {
    return edge(from, to, circle(centre, axis, glm::distance(centre, from)));
  }
  [[nodiscard]] Edge rim(Point centre, Point axis, Point start) const {
    return arc(centre, axis, start, start);
  }

  [[nodiscard]] std::string plane(Point origin, Point normal) const {
    return "[PLANE(" + axes(origin, normal) + ")]";
  }
  [[nodiscard]] std::string cylinder(Point origin, Point axis, double radius) const {
    return fmt::format("[CYLINDRICALSURFACE({},{})]", axes(origin, axis), radius);
  }
  [[nodiscard]] std::string sphere(Point centre, Point axis, double radius) const {
    return fmt::format("[SPHERICALSURFACE({},{})]", axes(centre, axis), radius);
  }
  [[nodiscard]] std::string torus(Point centre, double major, double minor) const {
    return fmt::format("[TOROIDALSURFACE({},{},{})]", axes(centre, z), major, minor);
  }

  /// About z, with the curve in space as Revit writes it.
  [[nodiscard]] std::string revolved(const std::string& curve) const {
    return fmt::format(
        "[SURFACEOFREVOLUTION([ARBITRARYOPENPROFILEDEF(.CURVE.,$,{})],$,[AXIS1PLACEMENT({},{})])]",
        curve, point({0, 0, 0}), direction(z));
  }
  [[nodiscard]] std::string extruded(const std::string& curve, Point along,
                                     const std::string& position = "$") const {
    return fmt::format(
        "[SURFACEOFLINEAREXTRUSION([ARBITRARYOPENPROFILEDEF(.CURVE.,$,{})],{},{},1.)]", curve,
        position, direction(along));
  }

  static std::string face(const std::string& surface, const std::vector<Loop>& loops,
                          bool same_sense = true) {
    std::vector<std::string> bounds;
    for (const Loop& loop : loops) {
      std::vector<std::string> edges;
      for (const Edge& each : loop) {
        edges.push_back(
            fmt::format("[ORIENTEDEDGE(*,*,{},.{}.)]", each.text, each.forward ? 'T' : 'F'));
      }
      bounds.push_back("[FACEBOUND([EDGELOOP(" + list(edges) + ")],.T.)]");
    }
    return fmt::format("[ADVANCEDFACE({},{},.{}.)]", list(bounds), surface, same_sense ? 'T' : 'F');
  }

  /// All of a closed surface.
  [[nodiscard]] std::string whole_face(const std::string& surface, Point vertex) const {
    return fmt::format("[ADVANCEDFACE(([FACEBOUND([VERTEXLOOP([VERTEXPOINT({})])],.T.)]),{},.T.)]",
                       point(vertex), surface);
  }

  static std::string shell(const std::vector<std::string>& faces) {
    return "[CLOSEDSHELL(" + list(faces) + ")]";
  }
  static std::string brep(const std::vector<std::string>& faces) {
    return "[ADVANCEDBREP(" + shell(faces) + ")]";
  }
};

}  // namespace ifcsdf::test
