#include "ifc/curves/cross_sections.h"

#include <algorithm>
#include <map>
#include <set>

#include "ifc/curves/curves.h"
#include "ifc/curves/profiles.h"

namespace ifcsdf::ifc {
namespace {

std::vector<std::string> read_texts(Attribute list) {
  std::vector<std::string> texts;
  for (const Attribute item : list) texts.push_back(item.text());
  return texts;
}

bool is_drawn(Entity profile) {
  return profile.is(IfcArbitraryClosedProfileDef) || profile.type() == IfcArbitraryOpenProfileDef;
}

/// None, or one for each corner and for the end.
std::vector<std::string> read_tags(Entity profile, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, profile};
  if (profile.is(IfcDerivedProfileDef)) return read_tags(profile[2].entity(IfcProfileDef), context);
  if (profile.is(IfcOpenCrossProfileDef)) {
    if (profile[5] && profile[5].size() != profile[3].size() + 1)
      profile[5].fail("has not one tag for each point");
    return read_texts(profile[5]);
  }
  if (!is_drawn(profile) || !profile[2].entity().is(IfcIndexedPolyCurve)) return {};
  const Entity curve = profile[2].entity();
  const std::vector<std::string> listed = read_texts(curve[0].entity()[1]);
  const std::vector<glm::dvec3>& points = context.points(curve[0]);
  if (listed.size() != points.size()) return {};
  std::map<std::pair<double, double>, std::string> tag_at;
  for (std::size_t i = 0; i < points.size(); ++i)
    tag_at.try_emplace({points[i].x, points[i].y}, listed[i]);
  std::vector<std::string> tags;
  for (const Segment& edge : read_path(curve, context).curve()) {
    if (tags.empty()) tags.push_back(tag_at[{edge.start().x, edge.start().y}]);
    tags.push_back(tag_at[{edge.end().x, edge.end().y}]);
  }
  return tags;
}

/// A point is given twice where an edge has shrunk to nothing. If that is why the outlines differ
/// in their numbers of edges, this puts those edges back.
void restore_empty_edges(Attribute list, std::vector<TaggedProfile>& sections,
                         ItemContext& context) {
  if (std::ranges::all_of(
          sections, [&](const TaggedProfile& s) { return have_matching_edges(s, sections[0]); }))
    return;
  std::vector<Curve> outlines;
  for (const Attribute item : list) {
    if (!is_drawn(item.entity())) return;
    outlines.push_back(projected_to_xy(read_path(item.entity()[2].entity(), context).segments()));
    if (outlines.back().size() != outlines[0].size()) return;
  }
  for (std::size_t i = 0; i < sections.size(); ++i) {
    if (sections[i].profile.outline.size() == outlines[i].size()) continue;
    sections[i].profile.outline = std::move(outlines[i]);
    sections[i].tags.clear();
  }
}

/// A curve with the tag of a corner says where that corner runs between the cross-sections.
void note_guide_curves(Entity item, const std::vector<TaggedProfile>& sections,
                       ItemContext& context) {
  std::set<std::string> tags;
  for (const TaggedProfile& section : sections)
    tags.insert(section.tags.begin(), section.tags.end());
  tags.erase("");
  if (tags.empty()) return;
  for (const Entity curve : item.document().all(IfcOffsetCurveByDistances)) {
    if (curve[0].find() != item[0].find() || !tags.contains(curve[2].text())) continue;
    context.diagnostics.add(
        curve, "it is a guide curve, and is not followed between cross-sections", Status::partial);
  }
}

}  // namespace

std::vector<std::vector<TaggedProfile>> read_cross_sections(Attribute list, bool closed,
                                                            ItemContext& context) {
  std::vector<std::vector<TaggedProfile>> parts;
  for (const Attribute item : list) {
    const std::vector<Profile> shapes =
        closed ? read_areas(item, context)
               : std::vector{Profile{read_profile_curve(item, context)}};
    if (parts.empty()) parts.resize(shapes.size());
    if (parts.size() != shapes.size())
      list.owner().fail("its profiles differ in their numbers of parts");
    for (std::size_t k = 0; k < shapes.size(); ++k)
      parts[k].push_back({shapes[k], read_tags(item.entity(), context)});
  }
  if (parts.empty()) list.fail("has no cross-sections");
  restore_empty_edges(list, parts[0], context);
  note_guide_curves(list.owner(), parts[0], context);
  for (std::size_t k = 0; k < parts.size() && closed; ++k) {
    for (TaggedProfile& section : parts[k])
      section = oriented(std::move(section), context.precision());
  }
  return parts;
}

}  // namespace ifcsdf::ifc
