// Turns the `--texture` options into the function that picks an image for each element.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ifcsdf/render.h"

namespace ifcsdf::cli {

struct TextureChoice {
  std::string ifc_class;  ///< Empty for every element.
  std::filesystem::path image;
};

/// Reads the images. One for a class wins over one for all, and of two for a class the later wins.
[[nodiscard]] decltype(RenderOptions::texture) texture_chooser(
    const std::vector<TextureChoice>& choices);

}  // namespace ifcsdf::cli
