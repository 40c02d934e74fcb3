// The formats that each product is written in.
#pragma once

#include "base/words.h"

namespace ifcsdf {

inline constexpr std::string_view grid_extensions = ".npy, .nrrd";
inline constexpr std::string_view map_extensions = ".yaml";
inline constexpr std::string_view mesh_extensions = ".glb, .obj, .stl, .ply";
inline constexpr std::string_view section_extensions = ".svg, .dxf";

/// The picture that goes with a map.
[[nodiscard]] inline std::filesystem::path image_beside(std::filesystem::path map) {
  return map.replace_extension(".pgm");
}

}  // namespace ifcsdf
