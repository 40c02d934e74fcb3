// Reads cross-sections that stand along a curve and turn into each other: sectioned solids,
// surfaces and spines.

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/curves/centre_line_path.h"
#include "geometry/curves/chords.h"
#include "ifc/curves/centre_line.h"
#include "ifc/curves/cross_sections.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/linear_placement.h"
#include "ifc/solids/items.h"
#include "ifc/solids/sweeps.h"
#include "solid/construction/composite_sweeps.h"

namespace ifcsdf::ifc {
namespace {

/// The cosine of about 84°. A cross-section whose normal is farther from the tangent would lie
/// along its directrix, so the file means something else.
constexpr double edgewise_section_cosine = 0.1;

Solid sweep_profiles(const CentreLine& centre_line, const std::vector<SectionPlace>& places,
                     Attribute profiles, bool closed, ItemContext& context) {
  const Entity item = profiles.owner();
  if (places.size() < 2) item.fail("it has fewer than two positions");
  if (places.size() != profiles.size()) item.fail("its cross-sections do not match its positions");
  for (std::size_t i = 1; i < places.size(); ++i) {
    if (!(places[i].chainage > places[i - 1].chainage))
      item.fail("its positions do not move on along its curve");
  }
  std::vector<Solid> solids;
  for (const std::vector<TaggedProfile>& sections :
       read_cross_sections(profiles, closed, context)) {
    solids.push_back(sweep_sections(item, centre_line, places, sections, closed, context));
  }
  return Solid::union_of(solids);
}

/// A cross-section's place on its curve, and the IfcAxis2PlacementLinear that turns it, if any.
struct SectionPosition {
  LinearPosition on_curve;
  std::optional<Entity> axes;
};

/// Most writers give a RefDirection in the object's coordinates, and the specification in the
/// curve's frame. The reading that keeps the cross-sections more nearly square is taken.
bool has_relative_axes(const std::vector<SectionPosition>& positions) {
  const auto skew = [](glm::dvec3 v) { return std::abs(std::atan2(v.y, v.x)); };
  double if_absolute = 0;
  double if_relative = 0;
  for (const auto& [on_curve, axes] : positions) {
    if (!axes || !(*axes)[2]) continue;
    const glm::dvec3 direction = read_direction((*axes)[2]);
    if_absolute = std::max(if_absolute, skew(direction * upright(on_curve.frame).axes));
    if_relative = std::max(if_relative, skew(direction));
  }
  return if_relative < if_absolute - tolerance::same_direction;
}

/// The placement of a cross-section, with its normal as x.
Placement section_frame(const SectionPosition& position, bool is_relative, bool is_upright) {
  const Placement& on_curve = position.on_curve.frame;
  Placement frame = on_curve;
  if (position.axes)
    frame = with_linear_axes(on_curve, *position.axes, is_relative ? on_curve.axes : glm::dmat3{1});
  // The specification also calls RefDirection the x axis of the profile.
  if (std::abs(glm::dot(frame.axes[0], on_curve.axes[0])) < edgewise_section_cosine) {
    frame.axes = {-frame.axes[1], frame.axes[0], frame.axes[2]};
  }
  return is_upright ? upright(frame) : frame;
}

Placement frame_after(const CentreLine& centre_line, double chainage) {
  return centre_line.frame_on(chainage, chainage + tolerance::max_precision);
}

Solid sweep_along_directrix(Entity item, Attribute list, Attribute profiles, bool closed,
                            ItemContext& context) {
  std::vector<SectionPosition> positions;
  for (const Attribute reference : list) {
    const Entity entity = reference.entity();
    const bool has_axes = entity.is(IfcAxis2PlacementLinear);
    positions.push_back(
        {read_linear_position(has_axes ? entity[0].entity() : entity, item[0], context),
         has_axes ? std::optional{entity} : std::nullopt});
  }
  const bool is_relative = has_relative_axes(positions);
  const auto points_up = [&](const SectionPosition& position) {
    return !is_relative && position.axes && (*position.axes)[1] &&
           read_direction((*position.axes)[1]) == glm::dvec3{0, 0, 1};
  };
  const bool has_fixed_axis = item[3].flag(false);  // FixedAxisVertical, before IFC4X3.
  const CentreLine& directrix = read_centre_line(item[0].entity(IfcCurve), context);
  const CentreLine centre_line = has_fixed_axis || std::ranges::all_of(positions, points_up)
                                     ? with_upright_frames(directrix)
                                     : directrix;

  std::vector<SectionPlace> places;
  for (const SectionPosition& position : positions) {
    const double chainage = position.on_curve.chainage;
    const Placement frame = section_frame(position, is_relative, has_fixed_axis);
    Placement local = inverse(centre_line.frame(chainage)) * frame;
    // At a corner, a RefDirection may follow the leg after it. The section is mitred all the same.
    const glm::dmat3 after = glm::transpose(frame_after(centre_line, chainage).axes) * frame.axes;
    if (after[0].x > local.axes[0].x) local.axes = after;
    places.push_back({chainage, local, local});
  }
  return sweep_profiles(centre_line, places, profiles, closed, context);
}

}  // namespace

Solid solid_of_lofts(Entity item, std::vector<CutMesh> pieces, ItemContext& context) {
  std::vector<Solid> solids;
  for (CutMesh& piece : pieces) {
    Solid solid = context.shell(item, std::move(piece.mesh));
    for (const auto& [point, normal] : piece.cuts)
      solid = solid - Solid::half_space(point, -normal);
    solids.push_back(std::move(solid));
  }
  return Solid::union_of(solids);
}

Solid sweep_sections(Entity item, const CentreLine& centre_line,
                     const std::vector<SectionPlace>& places,
                     const std::vector<TaggedProfile>& sections, bool closed,
                     ItemContext& context) {
  const auto lofted = [&](const std::vector<SectionPlace>& at, std::span<const Profile> profiles) {
    const EntityFaceting faceting = context.faceting(item);
    return solid_of_lofts(
        item, mitred_loft(centre_line, at, match_profiles(profiles, faceting, closed), faceting),
        context);
  };
  std::vector<Profile> profiles;
  bool all_match = true;
  bool all_coincide = true;
  for (const TaggedProfile& section : sections) {
    all_match = all_match && have_matching_edges(sections[0], section);
    all_coincide =
        all_coincide && coincide(sections[0].profile, section.profile, context.precision());
    profiles.push_back(section.profile);
  }
  if (all_match && all_coincide && closed) {
    const std::size_t legs =
        breakpoints_between(centre_line, places.front().chainage, places.back().chainage).size();
    context.spend(item, static_cast<double>(legs * profiles[0].outline.size()));
    if (auto exact = exact_sectioned_sweep(profiles[0], centre_line, places, context.precision()))
      return *exact;
  }
  if (all_match) return lofted(places, profiles);

  std::vector<Solid> spans;
  for (std::size_t i = 1; i < sections.size(); ++i) {
    const TaggedProfile& from = sections[i - 1];
    const TaggedProfile& to = sections[i];
    if (!have_matching_edges(from, to) && (from.tags.empty() || to.tags.empty())) {
      context.diagnostics.add(item,
                              "its profiles differ in their numbers of edges, so points at the "
                              "same share of their lengths are joined",
                              Status::approximate);
    }
    spans.push_back(lofted({places[i - 1], places[i]}, with_matching_edges(from, to, closed)));
  }
  return Solid::union_of(spans);
}

Solid sectioned_solid(Entity item, ItemContext& context) {
  return sweep_along_directrix(item, item[2], item[1], true, context);
}

Solid sectioned_surface(Entity item, ItemContext& context) {
  return sweep_along_directrix(item, item[1], item[2], false, context);
}

Solid sectioned_spine(Entity item, ItemContext& context) {
  std::vector<Placement> frames;
  std::vector<glm::dvec3> origins;
  for (const Attribute position : item[2]) {
    frames.push_back(with_normal_first(read_axes(position)));
    origins.push_back(frames.back().origin);
  }
  if (frames.empty()) item.fail("it has no positions");
  const Entity curve = item[0].entity(IfcCurve);
  const Curve segments =
      with_ellipses_faceted(read_path(curve, context).curve(), context.faceting(curve));
  if (segments.empty()) curve.fail("it has no length");
  context.spend(item, static_cast<double>(segments.size() * frames.size()));
  Path path = Path::by_length(segments);
  if (!is_closed(segments, context.precision()) &&
      path.parameter(origins.front()) > path.parameter(origins.back())) {
    path = path.reversed();
  }
  CentreLine spine = rotation_minimising(path.segments());
  spine.is_faceted = context.diagnostics.status() != Status::exact;

  std::vector<SectionPlace> places;
  const std::vector<double> chainages = path.rising_parameters(origins, context.precision());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    places.push_back({chainages[i], inverse(spine.frame(chainages[i])) * frames[i],
                      inverse(frame_after(spine, chainages[i])) * frames[i]});
  }
  const Entity first = item[1][0].entity(IfcProfileDef);
  return sweep_profiles(spine, places, item[1],
                        !first[0].is("CURVE") || first.is(IfcCenterLineProfileDef), context);
}

}  // namespace ifcsdf::ifc
