// Texture filtering with a pyramid of ever coarser images (Williams, "Pyramidal Parametrics",
// 1983). A long footprint takes several trilinear samples along its length, so slanting surfaces
// stay sharp.
#pragma once

#include <glm/vec4.hpp>

#include "ifcsdf/style.h"
#include "render/colour.h"

namespace ifcsdf {

/// A texture at ever coarser sizes, for filtered look-ups. The texture must outlive it.
class Mipmap {
 public:
  /// Throws Error if the image's size and bytes disagree.
  explicit Mipmap(const Texture& texture);

  /// The mean over the footprint with these two axes, all given before the texture's transform.
  /// It is linear light, multiplied by its alpha.
  [[nodiscard]] glm::vec4 sample(glm::dvec2 uv, glm::dvec2 across, glm::dvec2 down) const;

 private:
  [[nodiscard]] const Image& level(int index) const {
    return index == 0 ? texture_.image : coarser_[index - 1];
  }
  [[nodiscard]] glm::vec4 bilinear(const Image& image, glm::dvec2 uv) const;

  const Texture& texture_;
  const ByteTable& linear_ = linear_of_bytes();
  std::vector<Image> coarser_;
};

}  // namespace ifcsdf
