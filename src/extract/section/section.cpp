// section(): cuts each patch by the plane, and joins the curves into outlines.
#include "ifcsdf/section.h"

#include "base/parallel.h"
#include "extract/section/chains.h"
#include "geometry/plane.h"
#include "scene/element_queries.h"
#include "solid/plane_section.h"

namespace ifcsdf {
namespace {

/// In metres. An outline is closed across a narrower break: a crack in a mesh, or the mouth of a
/// filled gap, which a slanting plane lengthens.
constexpr double widest_break = 10 * tolerance::filled_gap;

struct CutPieces {
  Curve of_solids;
  Curve of_sheets;
};

CutPieces pieces_of(const Scene& scene, std::int32_t element, const Placement& frame) {
  constexpr double level = -tolerance::general_position;
  constexpr Box everywhere{glm::dvec3{-infinity}, glm::dvec3{infinity}};
  const double height = glm::dot(frame.origin, frame.axes[2]) + level;
  CutPieces pieces;
  PlaneSection cut;
  LimitsReached reached;
  const auto add = [&](const Boundary& boundary, const Patch& patch, const Placement& placement) {
    if (patch.has(Patch::edge)) return;
    // About the part's own origin, since survey coordinates would spoil the fitting of arcs.
    const Placement local = inverse(frame) * placement;
    const glm::dmat4 back = Placement{{local.origin.x, local.origin.y, -level}}.matrix();
    cut.place(boundary, patch, {local.axes, {0, 0, local.origin.z}});
    for (const Segment& curve : cut.curves(level, everywhere, reached)) {
      const int orientation = boundary.orientation(patch);
      for (const Segment& piece : cut.surviving(curve, level)) {
        (orientation == 0 ? pieces.of_sheets : pieces.of_solids)
            .push_back((orientation < 0 ? piece.part(1, 0) : piece).transformed(back));
      }
    }
  };
  for_each_patch_between(scene, element, frame.axes[2], {height, height}, add);
  if (!reached.names().empty()) {
    throw Error{"cutting element " + std::to_string(element) + " reached the work limit on " +
                std::string{reached.names()[0]} + "; move the plane a little"};
  }
  return pieces;
}

Section::Cut cut_of(std::vector<std::int32_t> elements, const CutPieces& pieces) {
  Chains solids = chains_of(pieces.of_solids, widest_break);
  const Chains sheets = chains_of(pieces.of_sheets, 0);
  Section::Cut cut{std::move(elements), std::move(solids.closed), std::move(solids.open)};
  for (const std::vector<Curve>& lines : {sheets.closed, sheets.open})
    cut.lines.insert(cut.lines.end(), lines.begin(), lines.end());
  return cut;
}

}  // namespace

Section section(const Scene& scene, const Plane& plane) {
  const auto [point, normal] = checked(plane, "plane");
  Section result{frame_of({glm::dot(point, normal) * normal, normal}), {}};
  std::vector<CutPieces> pieces(scene.elements().size());
  result.cuts.resize(scene.is_fused() ? 0 : pieces.size());
  for_each_index(0, pieces.size(), [&](std::size_t i) {
    const auto element = static_cast<std::int32_t>(i);
    pieces[i] = pieces_of(scene, element, result.frame);
    if (!scene.is_fused()) result.cuts[i] = cut_of({element}, pieces[i]);
  });
  if (scene.is_fused()) {
    CutPieces all;
    std::vector<std::int32_t> owners;
    for (std::int32_t element = 0; element < std::ssize(pieces); ++element) {
      const auto& [of_solids, of_sheets] = pieces[element];
      if (!of_solids.empty() || !of_sheets.empty()) owners.push_back(element);
      all.of_solids.insert(all.of_solids.end(), of_solids.begin(), of_solids.end());
      all.of_sheets.insert(all.of_sheets.end(), of_sheets.begin(), of_sheets.end());
    }
    result.cuts.push_back(cut_of(std::move(owners), all));
  }
  std::erase_if(result.cuts,
                [](const Section::Cut& cut) { return cut.outlines.empty() && cut.lines.empty(); });
  return result;
}

}  // namespace ifcsdf
