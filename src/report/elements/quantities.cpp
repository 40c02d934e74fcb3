#include "report/elements/quantities.h"

#include <fmt/format.h>

#include <map>

#include "base/rounds.h"
#include "base/text.h"
#include "base/words.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

/// A share of a volume. Volumes are right to this, so a smaller difference of two is none.
constexpr double volume_accuracy = 1e-5;

/// For each element that is a whole, its parts at any depth.
std::map<std::int32_t, std::vector<std::int32_t>> parts_by_whole(
    std::span<const Element> elements) {
  std::map<std::pair<const SourceFile*, std::uint64_t>, std::vector<std::int32_t>> by_entity;
  for (std::int32_t i = 0; i < std::ssize(elements); ++i) {
    if (!elements[i].provenance) continue;
    for (const Provenance::Whole& whole : elements[i].provenance->wholes)
      by_entity[{elements[i].provenance->file.get(), whole.entity}].push_back(i);
  }
  std::map<std::int32_t, std::vector<std::int32_t>> parts;
  for (std::int32_t i = 0; i < std::ssize(elements); ++i) {
    if (!elements[i].provenance) continue;
    const auto found = by_entity.find({elements[i].provenance->file.get(), elements[i].entity});
    if (found != by_entity.end()) parts[i] = found->second;
  }
  return parts;
}

}  // namespace

std::vector<Quantities> quantities_of(const Scene& scene,
                                      const std::function<void(const std::string&)>& warn,
                                      const std::function<void(double)>& progress) {
  std::vector<Quantities> all(scene.elements().size());
  in_rounds(all.size(), 256, progress, [&](std::size_t i) {
    const auto element = static_cast<std::int32_t>(i);
    all[i] = {1, scene.volume(element).value_or(0), scene.area(element)};
  });
  std::vector<std::int32_t> reduced;
  for (auto& [whole, members] : parts_by_whole(scene.elements())) {
    Quantities& own = all[whole];
    const double of_parts = scene.subset(members).volume();
    members.push_back(whole);
    const double left = scene.subset(members).volume() - of_parts;
    const double noise = volume_accuracy * (own.volume + of_parts);
    if (left >= own.volume - noise) continue;
    reduced.push_back(whole);
    // In a fused scene, areas count once already.
    if (left < own.volume / 2) own = {0, 0, scene.is_fused() ? own.area : 0};
    own.volume = left > noise ? left : 0;
  }
  if (warn && !reduced.empty()) {
    const Element& first = scene.elements()[reduced[0]];
    warn(fmt::format(
        "a whole whose body overlaps its parts counts only for what they leave of it: {} in all, "
        "such as {} {}",
        grouped(reduced.size()), abridged(first.ifc_class), abridged(first.id)));
  }
  return all;
}

}  // namespace ifcsdf::report
