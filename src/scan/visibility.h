// What the scanner's stations add to a scan: the side from which each surfel was seen, and the
// places that were seen through.
#pragma once

#include <string>

#include "ifcsdf/scene.h"
#include "scan/range_map.h"

namespace ifcsdf {

class Visibility {
 public:
  /// A station that cannot have seen these points is left out, with a warning. If none is given,
  /// they are found from the density of the points, where that can be done.
  Visibility(const Scene& scene, const Surfels& surfels, std::span<const glm::dvec3> stations,
             std::vector<std::string>& warnings);

  [[nodiscard]] bool has_stations() const { return !maps_.empty(); }

  /// Whether they were found, and not given. Then they are too rough to call anything missing.
  [[nodiscard]] bool are_estimated() const { return are_estimated_; }

  /// 1 if the surfel was seen from the side that its normal points to, -1 if from the other, and 0
  /// if that is not known.
  [[nodiscard]] int side(std::uint32_t surfel) const { return sides_[surfel]; }

  /// How many of the scanner's rays passed through a square metre of surface around this point, and
  /// went on for more than `margin`. Had the surface been there, it would have that many points.
  [[nodiscard]] double rays_through(glm::dvec3 point, glm::dvec3 normal, double margin) const;

 private:
  std::vector<RangeMap> maps_;
  std::vector<std::int8_t> sides_;
  double rays_in_steradian_ = 0;
  bool are_estimated_;
};

}  // namespace ifcsdf
