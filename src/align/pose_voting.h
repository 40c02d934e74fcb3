// The search for rough poses of a level scan, over the whole model.
//
// Headings are the peaks of the circular cross-correlation of two histograms: of the azimuths of
// the scan's normals, and of the model's. For each heading, a generalised Hough transform (Ballard,
// 1981) then tries all translations at once. Each surfel votes for every translation that would put
// it in a cell where the model has a face that points the same way.
#pragma once

#include "align/surfel_sample.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

/// A model's exposed faces on a coarse grid.
class FaceGrid {
 public:
  struct Candidate {
    Placement pose;
    std::size_t votes;
  };

  /// Its box is empty if the scene has no surface, and it is then of no other use.
  explicit FaceGrid(const Scene& scene);

  /// In metres. A candidate is right to about this.
  [[nodiscard]] double cell() const { return cell_; }

  /// Of the model, less what lies far from its walls.
  [[nodiscard]] const Box& box() const { return box_; }

  /// Angles about z that may bring the surfels into line with the model, once they are levelled.
  [[nodiscard]] std::vector<double> headings(SurfelSpan surfels, const glm::dmat3& levelling) const;

  /// The poses with this rotation that get the most votes, best first.
  [[nodiscard]] std::vector<Candidate> vote(SurfelSpan surfels, const glm::dmat3& rotation,
                                            std::size_t count) const;

 private:
  /// For each class of normals, the cells of one layer that have such a face, as x + y · stride.
  using Layer = std::array<std::vector<std::uint32_t>, 27 + 14>;

  void fill_layers(std::span<const SurfacePoint> faces);

  Box box_;
  double cell_ = 0;
  glm::ivec3 size_{0};
  int reach_ = 0;   ///< In cells. Surfels farther from the scan's centre do not vote.
  int stride_ = 0;  ///< Of a layer of votes, which is wider than the grid by the reach each way.
  std::vector<Layer> layers_;
  std::vector<double> azimuths_;
};

}  // namespace ifcsdf
