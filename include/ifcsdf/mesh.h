#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <memory>
#include <span>
#include <vector>

#include "ifcsdf/style.h"

namespace ifcsdf {

/// Flat faces over shared vertices. A face may be concave and have holes.
struct Mesh {
  struct Loop {
    std::uint32_t first;  ///< Into `corners`.
    std::uint32_t count;
    std::uint32_t face;  ///< The loops of a face follow each other; the widest is its outline.
  };

  std::vector<glm::dvec3> vertices;
  std::vector<std::uint32_t> corners{};  ///< Into `vertices`, from 0.
  std::vector<Loop> loops{};
  std::vector<glm::dvec2> texture_coordinates{};  ///< None, or one for each corner, or NaN.
  std::vector<glm::vec4> colours{};               ///< None, or sRGB and opacity for each face.

  /// None, or one for each face. A face whose style is null takes that of the solid.
  std::vector<std::shared_ptr<const Style>> styles{};

  [[nodiscard]] std::uint32_t face_count() const {
    return loops.empty() ? 0 : loops.back().face + 1;
  }

  void add_face(std::span<const std::uint32_t> loop) { add_loop(loop, face_count()); }

  /// Adds a further loop to the last face.
  void add_hole(std::span<const std::uint32_t> loop) {
    add_loop(loop, loops.empty() ? 0 : loops.back().face);
  }

 private:
  void add_loop(std::span<const std::uint32_t> loop, std::uint32_t face) {
    loops.push_back({static_cast<std::uint32_t>(corners.size()),
                     static_cast<std::uint32_t>(loop.size()), face});
    corners.insert(corners.end(), loop.begin(), loop.end());
  }
};

}  // namespace ifcsdf
