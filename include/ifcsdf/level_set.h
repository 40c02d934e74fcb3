// A level set of the signed distance, as a closed mesh of triangles.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

struct LevelSetOptions {
  /// The spacing at which the field is sampled. If unset, about a 500th of the scene's size.
  std::optional<double> cell{};

  double offset = 0;  ///< The distance that the surface lies outside the scene, or if negative in.

  /// If set, called now and then, on any thread, with the share that is done. It may throw, to
  /// stop.
  std::function<void(double)> progress{};
};

/// Each edge has two triangles, which turn counter-clockwise as seen from outside.
struct TriangleMesh {
  /// An element of which some is too thin to be in the mesh.
  struct Loss {
    std::int32_t element;
    double share;  ///< Of its area, as estimated from 256 samples.
  };

  std::vector<glm::dvec3> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  double cell = 0;
  std::vector<Loss> losses{};  ///< The greatest share first.
};

/// The mesh lies within half a cell of the true surface, keeps its sharp edges, and has few
/// triangles where it is flat. Throws Error, with a cell that would do, if it would not fit in
/// memory.
[[nodiscard]] TriangleMesh level_set(const Scene& scene, const LevelSetOptions& options = {});

/// Writes .glb, .obj, .stl or .ply, whole or not at all. Returns the point that the file measures
/// from, which is zero except in an STL file that is too far out for its floats. Throws Error.
glm::dvec3 write_mesh(const TriangleMesh& mesh, const std::filesystem::path& path);

}  // namespace ifcsdf
