// A scan as a few thousand surfels, which are points with normals. Alignment works on these alone.
//
// They are drawn from the flat patches by area times leverage, n·C⁻¹n, where C is the mean of nnᵀ.
// That gives each principal direction an equal part of them, so that floors do not drown the walls.
// It is a form of normal-space sampling (Rusinkiewicz and Levoy, 2001).
#pragma once

#include <span>
#include <string>

#include "base/tolerances.h"
#include "scan/surfels.h"

namespace ifcsdf::survey {

struct Surfel {
  glm::dvec3 point;
  glm::dvec3 normal;                    ///< Towards its station, or of either sign if it has none.
  double area = 1;                      ///< What it stands for, relative to the others.
  std::optional<glm::dvec3> station{};  ///< The nearest that saw it.
};

using Surfels = std::span<const Surfel>;

struct ScanSurfels {
  glm::dvec3 centre{0};       ///< Points and stations are measured from here.
  std::vector<Surfel> all{};  ///< Shuffled, so that the first so many are a fair sample too.
  std::vector<std::string> warnings{};

  [[nodiscard]] Surfels first(std::size_t count) const {
    return Surfels{all}.first(std::min(count, all.size()));
  }
};

/// At most `count`, and none if no patch is flat.
[[nodiscard]] ScanSurfels draw_surfels(const ScanPatches& patches,
                                       std::span<const glm::dvec3> stations, std::size_t count);

/// Up to four directions that many normals share, up to sign, the most common first.
[[nodiscard]] std::vector<glm::dvec3> dominant_normals(Surfels surfels);

/// The box of some points, less the share `trim` of them at each of its six sides.
[[nodiscard]] Box trimmed_box(std::vector<glm::dvec3> points, double trim);

}  // namespace ifcsdf::survey
