// level_set(): lays a lattice over the scene, contours its bricks, and joins them up an octree.
#include "ifcsdf/level_set.h"

#include <algorithm>
#include <bit>
#include <mutex>
#include <utility>

#include "base/rounds.h"
#include "extract/memory_limit.h"
#include "extract/mesh/decimation.h"
#include "extract/mesh/dual_contouring.h"
#include "extract/mesh/finishing.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In cells. How far the lattice starts outside the surface. At no round numbers, so that no face
/// of a model holds points of the lattice.
constexpr glm::dvec3 lattice_margin{1.3719, 1.4583, 1.5347};

glm::dvec3 bricks_over(const Box& box, double cell) {
  return glm::ceil((box.size() / cell + 2.0 * lattice_margin + 1.0) / double{brick_side});
}

/// A guess from the elements' boxes, which needs no work on the field.
double bytes_for(const Box& box, double area, double cell) {
  constexpr double bytes_beside_surface = 16'000;  // A brick's signs, and what stays of its mesh.
  const glm::dvec3 bricks = bricks_over(box, cell);
  if (!(max_component(bricks) * brick_side < 1 << VertexKey::bits_for_axis)) return infinity;
  const double count = bricks.x * bricks.y * bricks.z;
  return sizeof(std::int32_t) * count +
         bytes_beside_surface * std::min(count, 2 * area / square(brick_side * cell));
}

double area_of_boxes(const Scene& scene, double offset) {
  double area = 0;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    if (scene.bounds(i).empty()) continue;
    const glm::dvec3 size = scene.bounds(i).padded(offset).size();
    area += 2 * glm::dot(size, glm::dvec3{size.y, size.z, size.x});
  }
  return area;
}

class OctreeMesher {
 public:
  OctreeMesher(const LatticeField& field, const SignLattice& signs,
               std::function<void(double)> progress)
      : field_{field}, signs_{signs}, progress_{std::move(progress)} {}

  MeshPiece run() {
    const glm::ivec3 bricks = signs_.bricks();
    for (int z = 0; z < bricks.z; ++z) {
      for (int y = 0; y < bricks.y; ++y) {
        for (int x = 0; x < bricks.x; ++x) total_ += signs_.may_hold_surface({x, y, z}) ? 1 : 0;
      }
    }
    const auto longest = static_cast<unsigned>(std::max({bricks.x, bricks.y, bricks.z}));
    MeshPiece whole = piece_of({0, 0, 0}, static_cast<int>(std::bit_ceil(longest)));
    IFCSDF_ASSERT(whole.pending.empty());
    return whole;
  }

 private:
  /// For the cube of `size` bricks on each axis that starts at `first`.
  MeshPiece piece_of(glm::ivec3 first, int size) {
    if (glm::any(glm::greaterThanEqual(first, signs_.bricks()))) return {};
    MeshPiece piece;
    if (size > 1) {
      std::array<MeshPiece, 8> parts;
      for_each_index(0, parts.size(), [&](std::size_t i) {
        parts.at(i) = piece_of(first + size / 2 * octant(static_cast<int>(i)), size / 2);
      });
      for (MeshPiece& part : parts) piece.append(std::exchange(part, {}));
      piece.stitch();
    } else if (signs_.may_hold_surface(first)) {
      piece = contour_brick(field_, signs_, first);
      const std::lock_guard lock{reporting_};
      progress_(++done_ / total_);
    }
    // No polygon comes from beyond the lattice, so its outermost cells need no lock.
    const glm::ivec3 end = first + size;
    decimate(piece, brick_side * first + glm::sign(first),
             brick_side * end - 1 - glm::ivec3{glm::lessThan(end, signs_.bricks())});
    return piece;
  }

  const LatticeField& field_;
  const SignLattice& signs_;
  std::function<void(double)> progress_;
  std::mutex reporting_;
  double done_ = 0;
  double total_ = 0;
};

/// A point of the surface is lost if no point of the lattice around it is inside.
std::vector<TriangleMesh::Loss> find_losses(const LatticeField& field, const SignLattice& signs) {
  constexpr std::size_t samples = 256;
  const auto is_lost = [&](const SurfacePoint& sample) {
    const glm::ivec3 first = glm::ivec3{glm::floor((sample.point - field.origin) / field.cell)} - 1;
    for (int i = 0; i < 64; ++i) {
      if (signs.is_inside(first + glm::ivec3{i & 3, i >> 2 & 3, i >> 4})) return false;
    }
    return true;
  };
  std::vector<TriangleMesh::Loss> losses(field.scene.elements().size());
  for_each_index(0, losses.size(), [&](std::size_t i) {
    const auto element = static_cast<std::int32_t>(i);
    const auto lost = std::ranges::count_if(field.scene.sample(element, samples), is_lost);
    losses[i] = {element, static_cast<double>(lost) / samples};
  });
  std::erase_if(losses, [](const TriangleMesh::Loss& loss) { return loss.share == 0; });
  std::ranges::stable_sort(losses, std::greater{}, &TriangleMesh::Loss::share);
  return losses;
}

}  // namespace

TriangleMesh level_set(const Scene& scene, const LevelSetOptions& options) {
  constexpr double max_offset = 1e9;
  if (!(std::abs(options.offset) < max_offset)) throw Error{"offset must be less than 1e9 m"};
  if (options.cell && !(*options.cell > 0 && *options.cell < infinity))
    throw Error{"cell must be finite and positive"};
  if (scene.bounds().empty())
    return {.vertices = {}, .triangles = {}, .cell = options.cell.value_or(0)};
  const double growth = std::max(options.offset, 0.0);
  const Box box = scene.bounds().padded(growth);
  constexpr double min_default_cells = 320;  // Rounding the cell down makes that up to 800.
  const double cell =
      options.cell.value_or(round_figure(max_component(box.size()) / min_default_cells));
  const double area = area_of_boxes(scene, growth);
  require_memory("cell", "mesh", cell, [&](double size) { return bytes_for(box, area, size); });

  const auto progress_over = [&](Interval range) {
    return [&, range](double share) {
      if (options.progress) options.progress(glm::mix(range.min, range.max, share));
    };
  };
  scene.build();
  const LatticeField field{scene, options.offset, box.min - cell * lattice_margin, cell};
  const SignLattice signs{field, bricks_over(box, cell), progress_over({0, 0.2})};
  const MeshPiece whole = OctreeMesher{field, signs, progress_over({0.2, 1})}.run();

  TriangleMesh mesh{.vertices = {}, .triangles = {}, .cell = cell};
  for (const MeshPiece::Vertex& vertex : whole.vertices) mesh.vertices.push_back(vertex.point);
  for (const MeshPiece::Triangle& triangle : whole.triangles)
    mesh.triangles.push_back(triangle.corners);
  refine_to_surface(mesh, field);
  separate_vertices(mesh);
  flip_degenerate_triangles(mesh);
  for (glm::dvec3& p : mesh.vertices) p = field.origin + cell * p;
  // What a negative offset takes away is not lost, since the level set is not there either.
  if (options.offset >= 0) mesh.losses = find_losses(field, signs);
  return mesh;
}

}  // namespace ifcsdf
