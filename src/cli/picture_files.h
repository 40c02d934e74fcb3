// The bytes of the files that a picture can become: colour, depth, normals and elements.
#pragma once

#include <span>
#include <string>

#include "ifcsdf/render.h"

namespace ifcsdf::cli {

[[nodiscard]] std::string png_of(const Image& image);

[[nodiscard]] std::string depth_as_pfm(const Picture& picture);
[[nodiscard]] std::string depth_as_npy(const Picture& picture);

/// World normals, with −1…1 as 0…255. The background is black.
[[nodiscard]] Image normal_image(const Picture& picture);

/// Each element in a colour of its own. The background is black.
[[nodiscard]] Image id_image(const Picture& picture);

/// CSV: the colour and the number of pixels of each element that shows.
[[nodiscard]] std::string id_legend(const Picture& picture, std::span<const Element> elements);

/// White for no steps, and then a colour that changes with each doubling, with a key in a corner.
[[nodiscard]] Image step_image(const Picture& picture);

}  // namespace ifcsdf::cli
