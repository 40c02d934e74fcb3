#include "report/clashes/clash_storeys.h"

#include <algorithm>
#include <set>

#include "ifc/facts/source_file.h"
#include "ifc/model/storey_names.h"
#include "ifc/places/buildings.h"
#include "ifcsdf/rooms.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

constexpr glm::dvec3 to_plan{1, 1, 0};

/// Of all files, lowest first.
std::vector<Storey> storeys_of_files(const Scene& scene) {
  std::set<const SourceFile*> files;
  std::vector<Storey> storeys;
  for (const Element& element : scene.elements()) {
    if (!element.provenance || !files.insert(element.provenance->file.get()).second) continue;
    for (const auto& building : element.provenance->file->buildings) {
      for (const auto& [storey, height] : building) storeys.push_back(storey);
    }
  }
  std::ranges::sort(storeys, {}, [](const Storey& s) { return std::tie(s.elevation, s.name); });
  return storeys;
}

struct StoreyContents {
  std::size_t walls_and_columns = 0;
  std::size_t elements = 0;
  Box footprint;  ///< At z = 0.
};

/// By the storeys' labels.
std::map<std::string, StoreyContents> contents_of_storeys(const Scene& scene) {
  std::map<std::string, StoreyContents> contents;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    const Element& element = scene.elements()[i];
    StoreyContents& storey = contents[storey_label(element)];
    if (is_or_is_part_of(element, "IfcWall") || is_or_is_part_of(element, "IfcColumn"))
      ++storey.walls_and_columns;
    ++storey.elements;
    const Box box = scene.bounds(i);
    if (!box.empty()) storey.footprint.add(Box{box.min * to_plan, box.max * to_plan});
  }
  return contents;
}

}  // namespace

std::vector<std::optional<Storey>> storeys_of_clashes(const Scene& scene,
                                                      std::span<const Clash> clashes) {
  const std::vector<Storey> all = storeys_of_files(scene);
  std::vector<std::optional<Storey>> found(clashes.size());
  if (all.empty() || clashes.empty()) return found;
  std::vector<glm::dvec3> places;
  places.reserve(clashes.size());
  for (const Clash& clash : clashes) places.push_back((clash.point_a + clash.point_b) / 2.0);
  const std::vector<std::int32_t> under = ifc::storeys_under(scene, all, places, 0);
  const std::vector<std::string> labels = storey_labels(all);
  std::map<std::string, StoreyContents> contents = contents_of_storeys(scene);
  for (std::size_t i = 0; i < places.size(); ++i) {
    std::size_t best = std::max(under[i], 0);
    Box footprint = contents[labels[best]].footprint;
    footprint.add(places[i] * to_plan);
    // Trades give one floor different names and levels. That with the most walls stands for all.
    const auto weight = [&](std::size_t storey) {
      const StoreyContents& own = contents[labels[storey]];
      return own.footprint.overlaps(footprint) ? std::pair{own.walls_and_columns, own.elements}
                                               : std::pair<std::size_t, std::size_t>{};
    };
    const double level = all[best].elevation;
    for (std::size_t other = 0; other < all.size(); ++other) {
      if (std::abs(all[other].elevation - level) < ifc::same_storey_height &&
          weight(other) > weight(best))
        best = other;
    }
    found[i] = {labels[best], all[best].elevation};
  }
  return found;
}

}  // namespace ifcsdf::report
