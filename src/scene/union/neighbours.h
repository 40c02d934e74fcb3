// The solids around one instance of an unfused scene, as seen from its local frame. Sheets hold no
// material, and so bury nothing.
#pragma once

#include "base/tolerances.h"
#include "scene/index/scene_index.h"

namespace ifcsdf {

/// The index must outlive it.
class Neighbours {
 public:
  Neighbours(const SceneIndex& index, std::uint32_t own) : index_{&index}, own_{own} {}

  [[nodiscard]] std::uint32_t own() const { return own_; }
  [[nodiscard]] const Part& part(std::uint32_t id) const { return *index_->instances[id].part; }

  /// From the own frame to that of another instance.
  [[nodiscard]] Affine into(std::uint32_t id) const;

  /// Visits at least each instance that comes within a filled gap of the box, the own one too.
  template <class Visit>
  void for_each_near(const Box& box, const Visit& visit, const bool& done = false) const {
    const Box placed = Affine::of(index_->instances[own_].placement())(box);
    index_->bvh.for_each_overlap(placed.padded(tolerance::filled_gap), visit, done);
  }

  /// It holds right up to the surface, where the operands of a boolean would give noise.
  [[nodiscard]] bool contains(std::uint32_t id, glm::dvec3 p) const;

  /// Whether a sheet of that instance passes within `reach`.
  [[nodiscard]] bool has_sheet_at(std::uint32_t id, glm::dvec3 p, double reach) const;

  /// Whether a ball as wide as a filled gap can rest on a face at `p`, or just beside that. It is
  /// the test of morphological closing.
  [[nodiscard]] bool admit_ball(glm::dvec3 p, glm::dvec3 normal) const;

 private:
  /// The signed distance, or past `reach` perhaps only its sign.
  [[nodiscard]] Field::Value field(std::uint32_t id, glm::dvec3 p, double reach) const;

  const SceneIndex* index_;
  std::uint32_t own_;
};

}  // namespace ifcsdf
