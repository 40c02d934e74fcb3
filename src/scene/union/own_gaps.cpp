// Finds the patches of a part that border a gap within that part, once for all of its instances.
#include <algorithm>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "scene/index/exposure.h"
#include "scene/union/cover.h"

namespace ifcsdf {

std::span<const std::uint32_t> OwnGaps::patches(const SceneIndex& index, std::uint32_t instance) {
  std::call_once(found_, [&] {
    const Field& field = index.instances[instance].part->field();
    if (field.has_closed_form() || !field.boundary->normals_give_sign) return;
    LimitsReached reached;
    CoverFinder finder{{index, instance}, reached};
    const std::span<const Patch> all = field.boundary->patches;
    std::vector<std::uint32_t> found;
    for (std::uint32_t i = 0; i < all.size(); ++i) {
      poll_interrupt();
      if (!all[i].has(Patch::edge | Patch::sheet) &&
          finder.has_own_gap(field.boundary->face_of(all[i])))
        found.push_back(i);
    }
    // And the narrow faces at the bottoms of those gaps.
    for (std::size_t i = 0, count = found.size(); i < count; ++i) {
      const Box box = field.boundary->face_of(all[found[i]]).bounds();
      field.boundary->index.for_each_overlap(box, [&](std::uint32_t other) {
        if (all[other].has(Patch::edge)) return;
        const Face face = field.boundary->face_of(all[other]);
        if (width_of(face, face.cell) < tolerance::filled_gap) found.push_back(other);
      });
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    patches_ = std::move(found);
  });
  return patches_;
}

}  // namespace ifcsdf
