// A prism, which is a profile extruded straight along z, laid out for its field in prism-inl.h.
#pragma once

#include <memory>
#include <optional>

#include "geometry/profiles/region.h"

namespace ifcsdf {

/// It reaches equally far above and below z = 0.
struct PrismField {
  /// The field tries every edge for each point. With more, a search among patches is quicker.
  static constexpr std::size_t max_edges = 24;

  /// A line or a circular arc of the profile.
  struct Edge {
    glm::dvec2 origin;  ///< The middle of a line, or the centre of an arc.
    glm::dvec2 axis;    ///< A line's outward normal, or the direction of the middle of an arc.
    glm::dvec2 half;  ///< Half a line's length in x, or the cosine and sine of half an arc's sweep.
    double radius;    ///< 0 for a line.
    double facing;    ///< 1 if the material is inside an arc's circle, and otherwise -1.

    /// For a line that has some length, or a circular arc.
    [[nodiscard]] static Edge of(const Segment& segment);
  };

  /// None if the region has too many edges, or an elliptic one.
  [[nodiscard]] static std::optional<PrismField> of(std::shared_ptr<const Region> region,
                                                    double height);

  std::shared_ptr<const Region> region;
  std::vector<Edge> edges;
  double half_height;
  bool convex;
};

}  // namespace ifcsdf
