// Where a loaded element comes from, and what it belongs to. Elements that are alike in this share
// one record.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "ifcsdf/element.h"

namespace ifcsdf {

class SourceFile;

struct Provenance {
  /// An element that is made of others.
  struct Whole {
    std::uint64_t entity;
    std::string id;
    std::string ifc_class;
    std::string name;
  };

  /// Pairs of entities, sorted, and each with the lower number first.
  using Connections = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

  std::shared_ptr<const SourceFile> file;
  std::vector<Whole> wholes{};            ///< Those that the element is a part of, nearest first.
  std::optional<std::size_t> building{};  ///< Among those of the file that have storeys.
  std::optional<double> storey_elevation{};
  std::string storey_suffix{};  ///< Tells its storey from others of that name, if there are any.
  std::shared_ptr<const Connections> connections{};  ///< Of the whole file.
};

/// Whether `part` belongs to `whole`, at any depth.
[[nodiscard]] inline bool is_part_of(const Element& part, const Element& whole) {
  return part.provenance && whole.provenance && part.provenance->file == whole.provenance->file &&
         std::ranges::count(part.provenance->wholes, whole.entity, &Provenance::Whole::entity) > 0;
}

/// Whether the elements are not all from one file. Then a GlobalId alone may not tell them apart,
/// and tables gain the column `file`.
[[nodiscard]] inline bool has_several_files(std::span<const Element> elements) {
  return std::ranges::any_of(elements, [&](const Element& element) {
    const auto& first = elements[0].file;
    return element.file && element.file != first && (!first || *element.file != *first);
  });
}

/// The name of its storey, with the elevation if the model has that name at several heights.
[[nodiscard]] inline std::string storey_label(const Element& element) {
  return element.provenance ? element.storey + element.provenance->storey_suffix : element.storey;
}

}  // namespace ifcsdf
