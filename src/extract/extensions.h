// The formats that each product is written in.
#pragma once

#include <algorithm>

#include "base/words.h"
#include "ifcsdf/error.h"

namespace ifcsdf {

inline constexpr std::string_view grid_extensions = ".npy, .nrrd";
inline constexpr std::string_view map_extensions = ".yaml";
inline constexpr std::string_view mesh_extensions = ".glb, .obj, .stl, .ply";
inline constexpr std::string_view section_extensions = ".svg, .dxf";

/// The path's extension. Throws Error if it is not one of those.
[[nodiscard]] inline std::string checked_extension(const std::filesystem::path& path,
                                                   std::string_view extensions) {
  std::string extension = extension_of(path);
  const std::vector<std::string_view> allowed = split(extensions, ", ");
  if (std::ranges::count(allowed, extension) == 0) {
    throw Error{path.string() + " must end in " + (allowed.size() > 1 ? "one of " : "") +
                std::string{extensions}};
  }
  return extension;
}

/// The picture that goes with a map.
[[nodiscard]] inline std::filesystem::path image_beside(std::filesystem::path map) {
  return map.replace_extension(".pgm");
}

}  // namespace ifcsdf
