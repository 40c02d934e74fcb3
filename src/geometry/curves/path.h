// A curve with one parameter that runs along all of its segments, so that it can be trimmed.
//
// Each segment takes a span of the parameter, between two knots. Whoever builds the path chooses
// the spans: 1 for each line of a polyline, the angle of an arc, or the length.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/assert.h"
#include "geometry/curves/operations.h"

namespace ifcsdf {

class Path {
 public:
  explicit Path(double first = 0) : knots_{first} {}

  /// With the distance along the curve as the parameter. That is exact at the knots, and between
  /// them on lines and circular arcs.
  [[nodiscard]] static Path by_length(const Curve& curve);

  /// `span` is how far the parameter rises along the segment.
  void append(const Segment& segment, double span) {
    segments_.push_back(segment);
    knots_.push_back(last() + span);
  }
  void append(const Path& path);

  /// Appends the lines through a list of points, which `read` makes of the list's items. Each has a
  /// span of 1.
  template <class List, class Read>
  void append_polyline(const List& list, const Read& read) {
    std::optional<glm::dvec3> previous;
    for (const auto& item : list) {
      const glm::dvec3 point = read(item);
      if (previous) append(Segment::line(*previous, point), 1);
      previous = point;
    }
  }

  /// Segments of no length too, since they count in the parameter.
  [[nodiscard]] const Curve& segments() const { return segments_; }
  [[nodiscard]] bool empty() const { return segments_.empty(); }

  /// The parameters at which segments start, and the last.
  [[nodiscard]] std::span<const double> knots() const { return knots_; }
  [[nodiscard]] double first() const { return knots_.front(); }
  [[nodiscard]] double last() const { return knots_.back(); }
  [[nodiscard]] glm::dvec3 start() const {
    IFCSDF_EXPECT(!empty());
    return segments_.front().start();
  }
  [[nodiscard]] glm::dvec3 end() const {
    IFCSDF_EXPECT(!empty());
    return segments_.back().end();
  }
  [[nodiscard]] double length() const { return curve_length(segments_); }

  /// Beyond its ends, the first or last segment goes on.
  [[nodiscard]] glm::dvec3 point(double u) const;
  [[nodiscard]] glm::dvec3 tangent(double u) const;

  /// The parameter of the nearest point.
  [[nodiscard]] double parameter(glm::dvec3 p) const;

  /// The parameter of the point that lies so far from the start, even past an end.
  [[nodiscard]] double parameter_at_length(double distance) const;

  /// For a path `by_length` that passes the points in their order, where it comes nearest to each.
  [[nodiscard]] std::vector<double> rising_parameters(std::span<const glm::dvec3> points,
                                                      double precision) const;

  /// The piece between two rising parameters. Its parameter starts from 0.
  [[nodiscard]] Path part(double from, double to) const;
  [[nodiscard]] Path reversed() const;

  /// Each point keeps its parameter.
  [[nodiscard]] Path transformed(const glm::dmat4& affine) const;

  /// The same segments, with the parameter running from 0 to `span`.
  [[nodiscard]] Path rescaled(double span) const;

  /// The segments that have a length.
  [[nodiscard]] Curve curve() const;

 private:
  /// The segment that holds `u`, and that segment's local parameter there.
  [[nodiscard]] std::pair<std::size_t, double> locate(double u) const;

  Curve segments_;
  std::vector<double> knots_;
};

/// A place on a curve: a point, or else a parameter.
struct TrimPoint {
  std::optional<glm::dvec3> point{};
  double parameter = 0;
};

/// The piece between two places, along the path's direction or against it. On a closed path it may
/// run through the start, and equal places give all of it.
[[nodiscard]] Path trimmed(const Path& path, TrimPoint from, TrimPoint to, bool forward,
                           double precision);

/// Reverses the pieces that plainly join their neighbours by the wrong end. Returns whether any
/// did.
bool orient_to_join(std::vector<Path>& pieces, double precision);

}  // namespace ifcsdf
