#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/solid.h"

namespace ifcsdf {

/// How much of an element's body its solid holds, from best to worst.
enum class Status : std::uint8_t {
  exact,
  approximate,  ///< Some of it is faceted, or its inside or its place is uncertain.
  partial,      ///< Some of it is missing.
  skipped,      ///< All of it is missing.
};

[[nodiscard]] std::string_view to_string(Status status);

struct MaterialLayers;
struct Provenance;

/// A named solid in a scene. Text is UTF-8.
struct Element {
  Solid solid{};
  std::string id{};  ///< The GlobalId.
  std::string name{};
  std::string ifc_class{};   ///< As the schema spells it: "IfcWall".
  std::uint64_t entity = 0;  ///< The number of its record in the file.
  Style style{};             ///< For faces with no style of their own.
  Status status = Status::exact;
  std::vector<std::string> problems{};  ///< Each names an entity and a reason.
  std::string storey{};                 ///< The name of the storey that holds it, if one does.

  /// Set by `load` for an element of several layers, whose faces then show the layer that they lie
  /// in, in place of `style`. Reset it if you move the solid or change the style.
  std::shared_ptr<const MaterialLayers> layers{};

  std::shared_ptr<const std::filesystem::path> file{};  ///< Null unless `load` made the element.

  /// Set by `load`: what the element belongs to, and the way to the rest of what its file says.
  std::shared_ptr<const Provenance> provenance{};
};

}  // namespace ifcsdf
