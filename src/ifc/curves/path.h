#pragma once

#include <span>
#include <vector>

#include "ifcsdf/curve.h"

namespace ifcsdf::ifc {

/// A bounded curve with the parameters that IFC gives it.
class Path {
 public:
  explicit Path(double first = 0) : knots_{first} {}

  /// `span` is how far the parameter rises along the segment.
  void append(const Segment& segment, double span);
  void append(const Path& path);

  /// Segments of no length too, since they count in the parameter.
  [[nodiscard]] const Curve& segments() const { return segments_; }
  [[nodiscard]] bool empty() const { return segments_.empty(); }

  /// The parameters at which segments start, and the last.
  [[nodiscard]] std::span<const double> knots() const { return knots_; }
  [[nodiscard]] double first() const { return knots_.front(); }
  [[nodiscard]] double last() const { return knots_.back(); }
  [[nodiscard]] glm::dvec3 start() const { return segments_.front().start(); }
  [[nodiscard]] glm::dvec3 end() const { return segments_.back().end(); }
  [[nodiscard]] double length() const;

  /// Beyond its ends, the first or last segment goes on.
  [[nodiscard]] glm::dvec3 point(double u) const;
  [[nodiscard]] glm::dvec3 tangent(double u) const;

  /// The parameter of the nearest point.
  [[nodiscard]] double parameter(glm::dvec3 p) const;

  /// The piece between two rising parameters. Its own start from 0.
  [[nodiscard]] Path part(double from, double to) const;
  [[nodiscard]] Path reversed() const;

  /// The same segments, with the parameter running from 0 to `span`.
  [[nodiscard]] Path rescaled(double span) const;

  /// The segments that have a length.
  [[nodiscard]] Curve curve() const;

 private:
  /// The segment that holds `u`, and that segment's own parameter there.
  [[nodiscard]] std::pair<std::size_t, double> locate(double u) const;

  Curve segments_;
  std::vector<double> knots_;
};

}  // namespace ifcsdf::ifc
