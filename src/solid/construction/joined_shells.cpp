#include "solid/construction/joined_shells.h"

#include <algorithm>
#include <numeric>

#include "solid/node.h"

namespace ifcsdf {
namespace {

/// A share of the area of their sheets and holes. Surfaces that close less of it when they are
/// joined differ only by rounding, and stay apart.
constexpr double joined_area_share = 1e-4;

/// A placed shell is a copy that any number of elements may hold, and each would repeat the work.
constexpr std::size_t max_placed_polygons = 10'000;

/// An operand of a union, with what its ancestors do to it.
struct UnionOperand {
  const Solid* solid;
  Affine map{};
  const Style* style = nullptr;

  [[nodiscard]] const SolidNode& node() const { return SolidNode::of(*solid); }

  /// Null unless it is a shell of polygons with open edges.
  [[nodiscard]] const Shell* open_shell() const {
    const auto* shape = node().get<Shape>();
    if (shape == nullptr || node().flaws == 0) return nullptr;
    const Shell* shell = std::get<SharedShell>(*shape).get();
    return shell->curved ? nullptr : shell;
  }
};

/// Opens the placements, styles and unions that hold a shell with open edges.
std::vector<UnionOperand> operands_of(std::span<const Solid> solids) {
  std::vector<UnionOperand> stack;
  for (const Solid& solid : solids) {
    if (!solid.empty()) stack.push_back({&solid});
  }
  std::vector<UnionOperand> found;
  while (!stack.empty()) {
    UnionOperand top = stack.back();
    stack.pop_back();
    const SolidNode& node = top.node();
    const auto* operation = node.get<Operation>();
    if (node.flaws == 0 || node.operands().empty() ||
        (operation != nullptr && *operation != Operation::unite)) {
      found.push_back(top);
      continue;
    }
    if (const auto* map = node.get<Affine>()) top.map = top.map * *map;
    if (const auto* style = node.get<Style>()) top.style = style;
    for (const Solid& operand : node.operands()) stack.push_back({&operand, top.map, top.style});
  }
  std::ranges::reverse(found);
  return found;
}

/// Adds the polygons that the shell was given with. Their colours become styles.
void add_polygons(const UnionOperand& operand, Mesh& mesh) {
  const Shell& shell = *operand.open_shell();
  const Mesh* source = shell.source.get();
  const auto own_style =
      operand.style != nullptr ? std::make_shared<Style>(*operand.style) : nullptr;
  for (const Shell::Polygon& polygon : std::span{shell.polygons}.first(shell.given_count())) {
    std::vector<std::uint32_t> loop(polygon.count);
    std::iota(loop.begin(), loop.end(), static_cast<std::uint32_t>(mesh.vertices.size()));
    if (glm::determinant(operand.map.linear) < 0) std::ranges::reverse(loop);
    mesh.add_face(loop);
    mesh.texture_coordinates.resize(mesh.corners.size(), glm::dvec2{std::nan("")});
    const std::span corners = shell.corners_of(polygon);
    for (const glm::dvec3& p : corners) mesh.vertices.push_back(operand.map(p));
    mesh.styles.push_back(own_style);
    if (source == nullptr) continue;
    for (std::size_t i = 0; i < loop.size() && !source->texture_coordinates.empty(); ++i) {
      const std::size_t first = mesh.corners.size() - loop.size();
      mesh.texture_coordinates[first + i] =
          shell.texture_coordinates(corners[loop[i] - first], polygon.face);
    }
    if (!source->colours.empty()) {
      const glm::dvec4 colour = source->colours[polygon.face];
      mesh.styles.back() = std::make_shared<Style>(Style{glm::dvec3{colour}, 1 - colour.a});
    } else if (!source->styles.empty() && source->styles[polygon.face]) {
      mesh.styles.back() = source->styles[polygon.face];
    }
  }
}

/// The area that is no given face of a solid: that of sheets, and of caps on holes.
double open_area(const std::vector<UnionOperand>& operands) {
  double sum = 0;
  for (const UnionOperand& operand : operands) {
    const Shell* shell = operand.open_shell();
    if (shell == nullptr) continue;
    const std::size_t first = shell->kind == Shell::Kind::open ? 0 : shell->given_count();
    for (const Shell::Polygon& polygon : std::span{shell->polygons}.subspan(first))
      sum += glm::length(area_vector(shell->corners_of(polygon), operand.map)) / 2;
  }
  return sum;
}

}  // namespace

std::optional<Solid> union_with_joined_shells(std::span<const Solid> solids, double precision) {
  if (std::ranges::count_if(solids, [](const Solid& solid) { return flaws_of(solid) != 0; }) < 2)
    return std::nullopt;
  const std::vector<UnionOperand> operands = operands_of(solids);
  Mesh mesh;
  std::size_t placed_polygons = 0;
  bool any_closed = false;
  for (const UnionOperand& operand : operands) {
    const Shell* shell = operand.open_shell();
    if (shell == nullptr) continue;
    if (operand.map.matrix() != glm::dmat4{1}) placed_polygons += shell->polygons.size();
    if (placed_polygons > max_placed_polygons) return std::nullopt;
    any_closed = any_closed || shell->kind == Shell::Kind::closed;
    add_polygons(operand, mesh);
  }
  if (mesh.loops.empty()) return std::nullopt;
  if (std::ranges::count(mesh.styles, nullptr) == std::ssize(mesh.styles)) mesh.styles.clear();
  if (std::ranges::all_of(mesh.texture_coordinates, [](glm::dvec2 uv) { return std::isnan(uv.x); }))
    mesh.texture_coordinates.clear();

  std::vector<Solid> result{Solid::shell(std::move(mesh), nullptr, precision)};
  // Solids that are closed apart are not given up for one that is only roughly so.
  if (!(open_area(operands_of(result)) < (1 - joined_area_share) * open_area(operands)) ||
      (any_closed && (flaws_of(result[0]) & Shell::cracks) != 0)) {
    return std::nullopt;
  }
  for (const UnionOperand& operand : operands) {
    if (operand.open_shell() != nullptr) continue;
    const Solid placed = operand.solid->transformed(operand.map.matrix());
    result.push_back(operand.style != nullptr ? placed.styled(*operand.style) : placed);
  }
  return Solid::union_of(result);
}

}  // namespace ifcsdf
