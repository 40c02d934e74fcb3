#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ifcsdf/model.h"

namespace ifcsdf::survey {

/// How a file's coordinates become the model's. The steps apply in this order.
struct Frame {
  std::optional<double> unit{};  ///< In metres. If unset: the map's unit on a map, and else 1.
  glm::dmat4 transform{1};
  bool on_map = false;  ///< Whether to undo the model's IfcMapConversion.
};

/// Metres in "mm", "ft" and the like, or in a unit given as a number. Throws Error.
[[nodiscard]] double parse_unit(std::string_view name);

/// Reads four rows of four numbers, as CloudCompare saves a transformation. Throws Error.
[[nodiscard]] glm::dmat4 read_transform(const std::filesystem::path& path);

/// Throws Error unless the matrix is finite, affine and invertible.
void check_transform(const glm::dmat4& matrix);

/// The three steps in one. Throws Error if the frame needs a map and the model has none.
[[nodiscard]] glm::dmat4 to_model(const Frame& frame, const Model& model);

/// If points, already in the model's frame, lie where they cannot be of it: a sentence that says
/// so and names the likely cause. Otherwise nothing.
[[nodiscard]] std::string misfit(std::span<const glm::dvec3> points, const Frame& frame,
                                 const Model& model);

}  // namespace ifcsdf::survey
