// A file should hold one IfcProject, but one that was merged from others may hold several, each
// with its own units. This tells which units a product is written in.
#pragma once

#include <map>

#include "ifc/diagnostics.h"
#include "ifc/relationships.h"

namespace ifcsdf::ifc {

class Projects {
 public:
  /// The document's units must be those of its first project.
  Projects(const Document& document, const Relationships& relationships, Diagnostics& warnings);

  /// Each once, the first project's first.
  [[nodiscard]] const std::vector<Units>& units() const { return units_; }

  /// The products for each of `units`. A product is of the project that its shape's context belongs
  /// to, or else of the one that holds it. If that leaves a doubt, there is a warning.
  [[nodiscard]] std::vector<std::vector<Entity>> by_units(std::span<const Entity> products,
                                                          Diagnostics& warnings) const;

 private:
  [[nodiscard]] std::optional<std::size_t> units_by_context(Entity product) const;
  [[nodiscard]] std::optional<std::size_t> units_by_parent(Entity product) const;

  const Relationships& relationships_;
  std::vector<Units> units_;

  /// From the number of a project or a context, into `units_`. None for a context of both.
  std::map<std::uint64_t, std::optional<std::size_t>> units_of_;
};

}  // namespace ifcsdf::ifc
