#include "ifc/places/distant_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "geometry/affine.h"
#include "geometry/disjoint_sets.h"
#include "scene/provenance.h"
#include "solid/node.h"

namespace ifcsdf::ifc {
namespace {

/// In metres. The files of one site leave no wider gap.
constexpr double widest_gap_in_site = 500;

/// Without the outermost 1 % at each face. Boxes are weighted by their diagonals.
Box trimmed_bounds(std::vector<Box> boxes) {
  double trimmed = 0;
  for (const Box& box : boxes) trimmed += glm::length(box.size()) / 100;
  const auto quantile = [&](const auto& height_of) {
    std::ranges::sort(boxes, {}, height_of);
    double weight = 0;
    for (const Box& box : boxes) {
      weight += glm::length(box.size());
      if (weight >= trimmed) return height_of(box);
    }
    return height_of(boxes.back());
  };
  Box bounds;
  for (int axis = 0; axis < 3; ++axis) {
    bounds.min[axis] = quantile([&](const Box& box) { return box.min[axis]; });
    bounds.max[axis] = -quantile([&](const Box& box) { return -box.max[axis]; });
  }
  return bounds;
}

}  // namespace

std::vector<std::string> distant_files(std::span<const Element> elements) {
  if (!has_several_files(elements)) return {};
  std::map<const std::filesystem::path*, std::size_t> numbers;
  std::vector<std::string> names;
  std::vector<std::vector<Box>> boxes;
  for (const Element& element : elements) {
    if (!element.file || element.solid.empty()) continue;
    const auto [file, is_first] = numbers.try_emplace(element.file.get(), names.size());
    if (is_first) {
      names.push_back(element.file->string());
      boxes.emplace_back();
    }
    boxes[file->second].push_back(SolidNode::of(element.solid).bounds().bounds());
  }
  std::vector<Box> bounds(boxes.size());
  std::ranges::transform(boxes, bounds.begin(), trimmed_bounds);

  // Single-linkage clustering. A cluster has the number of its first file.
  DisjointSets linked{bounds.size()};
  for (std::uint32_t i = 0; i < bounds.size(); ++i) {
    for (std::uint32_t j = 0; j < i; ++j) {
      if (gap_between(bounds[i], bounds[j]) <= widest_gap_in_site) linked.join(i, j);
    }
  }
  std::vector<std::size_t> clusters(bounds.size());
  for (std::uint32_t i = 0; i < bounds.size(); ++i) clusters[i] = linked.find(i);
  const auto largest = std::ranges::max_element(
      clusters, {}, [&](std::size_t cluster) { return std::ranges::count(clusters, cluster); });
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (clusters[i] == *largest) continue;
    const double km = glm::distance(bounds[i].centre(), bounds[*largest].centre()) / 1000;
    warnings.push_back(fmt::format("{}: it lies {:.{}f} km from {}; do they share a frame?",
                                   names[i], km, km < 10 ? 1 : 0, names[*largest]));
  }
  return warnings;
}

}  // namespace ifcsdf::ifc
