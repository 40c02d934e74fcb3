// The 4 x 4 matrix that moves a scan onto a model, and the text file that holds it.
#pragma once

#include <filesystem>
#include <glm/mat4x4.hpp>
#include <string>

namespace ifcsdf::points {

/// Reads four rows of four numbers, as CloudCompare saves a transformation. Throws Error.
[[nodiscard]] glm::dmat4 read_transform(const std::filesystem::path& path);

/// The text that `read_transform` reads back to the same bits.
[[nodiscard]] std::string format_transform(const glm::dmat4& matrix);

/// Throws Error unless the matrix is finite, affine and invertible.
void check_transform(const glm::dmat4& matrix);

}  // namespace ifcsdf::points
