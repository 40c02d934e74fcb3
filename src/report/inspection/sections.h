// Sections through an element, with all of the scan's points that lie near each cut, the design,
// and the element as it was fitted. They show the evidence whole, and so also a wrong choice.
#pragma once

#include "ifcsdf/image.h"
#include "inspect/analysis.h"

namespace ifcsdf::report {

/// The place on an element that shows its condition best, and the outward normal there. The element
/// must have a body.
[[nodiscard]] SurfacePoint telling_place(const Report& report, std::int32_t element);

class Sections {
 public:
  /// The report must outlive it, unchanged.
  explicit Sections(const Report& report);

  /// Two cuts at right angles through that place, and a detail of the first, side by side.
  [[nodiscard]] Image draw(std::int32_t element) const;

 private:
  struct Panel;

  void draw_solids(const Panel& panel, std::int32_t element, Image& image) const;
  void draw_points(const Panel& panel, Image& image) const;

  const Report& report_;
  const Analysis& analysis_;
  const VoxelGrid& grid_;
  std::vector<VoxelGrid::Entry> voxels_;  ///< In the order of their keys.
};

}  // namespace ifcsdf::report
