#include "solid/evaluation/patch_writer.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// In metres. Corners this near to a rectangle's make one, which has a quicker kernel.
constexpr double rectangle_corner_tolerance = 1e-10;

/// In metres. How far half the perimeter of a patch may be from that of the box's face that it is.
constexpr double box_perimeter_tolerance = 1e-8;

/// Takes coordinates to those of axes that are turned about z to put x along `x`.
glm::dmat3 turned_to(glm::dvec2 x) { return {x.x, -x.y, 0, x.y, x.x, 0, 0, 0, 1}; }

template <class List>
std::uint32_t next_index(const List& list) {
  return static_cast<std::uint32_t>(list.size());
}

}  // namespace

void PatchWriter::begin_face(std::uint32_t leaf, std::uint32_t tag, bool sheet) {
  const Csg::Leaf& from = boundary_.csg->leaves()[leaf];
  boundary_.sources.push_back({leaf, tag, next_index(boundary_.trimmed_faces), from.negated});
  const Mesh* mesh = from.styled_mesh();
  flipped_ = from.negated;
  face_flags_ = sheet ? Patch::sheet : 0;
  if (mesh != nullptr && !mesh->colours.empty()) {
    face_flags_ |= Patch::styled | (mesh->colours[tag].a < 1 ? Patch::transparent : 0);
  } else if (const Style* style = from.style_of(tag)) {
    face_flags_ |= Patch::styled | (style->transparency > 0 ? Patch::transparent : 0);
  }
}

void PatchWriter::begin_face(const Boundary& whole, const Patch& patch, std::uint8_t more_flags) {
  IFCSDF_EXPECT(whole.csg == boundary_.csg);
  const Boundary::Source& from = whole.sources[patch.source];
  boundary_.sources.push_back({from.leaf, from.tag, next_index(boundary_.trimmed_faces), false});
  flipped_ = false;
  face_flags_ = (patch.flags & (Patch::sheet | Patch::styled | Patch::transparent)) | more_flags;
}

void PatchWriter::add_fragments(TrimmedFace trimmed, const FaceFragments& fragments) {
  const Surface& surface = trimmed.face.surface;
  for (const Cell& cell : fragments.whole) add_face({surface, cell, {}}, false);
  for (const Cell& cell : fragments.trimmed) add_face({surface, cell, {}}, true);
  for (const Segment& edge : fragments.edges) add_edge(edge);
  if (!fragments.trimmed.empty()) boundary_.trimmed_faces.push_back(std::move(trimmed));
}

Patch& PatchWriter::add_patch(Patch::Kind kind, glm::dvec3 origin, const glm::dmat3& to_local,
                              std::uint8_t flags, const Box& box) {
  boxes_.push_back(box);
  boundary_.box.add(box);
  IFCSDF_EXPECT(!boundary_.sources.empty());
  Patch& patch = boundary_.patches.emplace_back(Patch{});
  patch.origin = origin;
  patch.to_local = to_local;
  patch.source = next_index(boundary_.sources) - 1;
  patch.kind = kind;
  patch.flags = flags | face_flags_;
  return patch;
}

void PatchWriter::add_face(const Face& given, bool trimmed) {
  IFCSDF_EXPECT(!given.region);
  const Surface& surface = given.surface;
  const Cell& cell = given.cell;
  const std::uint8_t flags =
      (trimmed ? Patch::trimmed : 0) | (surface.non_rigid ? Patch::non_rigid : 0);
  if (surface.is_plane()) return add_polygon(surface, cell, flags);
  Face face = given;
  if (flipped_) face.surface.facing = -surface.facing;
  if (!surface.non_rigid) return add_curved(face, flags);
  // A non-rigid face has several feet, which are found one short piece at a time.
  const glm::dvec2 size = cell[2] - cell[0];
  const glm::ivec2 count = glm::max(
      glm::ceil(size / (pi / 4) * glm::dvec2{1, surface.kind == Surface::Kind::toroidal}), 1.0);
  for (int i = 0; i < count.x * count.y; ++i) {
    const glm::dvec2 from = cell[0] + size * glm::dvec2{i % count.x, i / count.x} /
                                          glm::dvec2{count};  // NOLINT(bugprone-integer-division)
    const glm::dvec2 to = from + size / glm::dvec2{count};
    face.cell = rectangle({from.x, to.x}, {from.y, to.y});
    add_curved(face, flags);
  }
}

void PatchWriter::add_polygon(const Surface& surface, const Cell& cell, std::uint8_t flags) {
  Box box;
  for (const glm::dvec2& uv : cell) box.add(surface.point(uv));
  glm::dmat3 to_local = surface.to_local;
  if (flipped_) to_local = glm::dmat3{1, 0, 0, 0, 1, 0, 0, 0, -1} * to_local;
  if (cell.size() == 4) {
    const glm::dvec2 width = cell[1] - cell[0];
    const glm::dvec2 height = cell[3] - cell[0];
    if (glm::distance(cell[1] + height, cell[2]) < rectangle_corner_tolerance &&
        std::abs(glm::dot(width, height)) < rectangle_corner_tolerance * glm::length(width)) {
      add_patch(Patch::Kind::rectangle, surface.point((cell[0] + cell[2]) / 2.0),
                turned_to(glm::normalize(width)) * to_local, flags, box)
          .half = glm::dvec2{glm::length(width), glm::length(height)} / 2.0;
      return;
    }
  }
  const std::uint32_t first = next_index(boundary_.sides);
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    const double length = glm::distance(cell[last], cell[i]);
    if (length < tolerance::zero_length) continue;
    const glm::dvec2 along = (cell[i] - cell[last]) / length;
    const glm::dvec2 middle = (cell[i] + cell[last]) / 2.0;
    boundary_.sides.push_back(
        {-left_of(along), wedge(middle, along), glm::dot(middle, along), length / 2});
  }
  if (boundary_.sides.size() < first + 3) return boundary_.sides.resize(first);
  Patch& patch = add_patch(Patch::Kind::polygon, surface.to_parent.origin, to_local, flags, box);
  patch.first_side = first;
  patch.side_count = static_cast<std::uint16_t>(boundary_.sides.size() - first);
}

void PatchWriter::add_curved(const Face& face, std::uint8_t flags) {
  const Surface& surface = face.surface;
  const glm::dvec2 middle = face.centre();
  const glm::dvec2 half = face.cell[2] - middle;
  const bool ruled = surface.kind == Surface::Kind::ruled;
  Patch& patch =
      add_patch(ruled ? Patch::Kind::ruled : Patch::Kind::toroidal, surface.to_parent.origin,
                turned_to(at_angle(middle.x)) * surface.to_local, flags, face.bounds());
  patch.half = at_angle(std::min(half.x, pi));
  patch.meridian = next_index(boundary_.meridians);
  patch.curved_face = next_index(boundary_.curved_faces);
  const double shrink = surface.non_rigid ? 1 / Affine{surface.to_local}.max_scale() : 1;
  boundary_.meridians.push_back(ruled ? Meridian{surface.meridian(middle.y),
                                                 surface.direction,
                                                 {half.y, 0},
                                                 0,
                                                 surface.facing,
                                                 shrink}
                                      : Meridian{surface.base, at_angle(middle.y),
                                                 at_angle(std::min(half.y, pi)), surface.radius,
                                                 surface.facing, shrink});
  if (face.mitres) {
    patch.flags |= Patch::mitred;
    for (int end = 0; end < 2; ++end) {
      const glm::dvec2 slant = turned_to(at_angle(middle.x)) * glm::dvec3{(*face.mitres)[end], 0};
      const double mean =
          surface.meridian(end == 0 ? face.mitre_means().min : face.mitre_means().max).y;
      const double rise = glm::length(slant);
      boundary_.mitres.push_back({mean, rise > 0 ? slant / rise : glm::dvec2{1, 0}, rise,
                                  std::hypot(rise, surface.base.x)});
    }
    boundary_.meridians.back().first_mitre = next_index(boundary_.mitres) - 2;
  }
  boundary_.curved_faces.push_back(face);
}

void PatchWriter::add_edge(const Segment& edge) {
  if (edge.length() < tolerance::zero_length) return;
  const glm::dvec3 middle = edge.point(0.5);
  if (edge.is_line()) {
    const glm::dmat3 axes = Placement::from_axis(middle, edge.derivative(0)).axes;
    add_patch(Patch::Kind::rectangle, middle, glm::transpose(glm::dmat3{axes[2], axes[0], axes[1]}),
              Patch::edge, edge.bounds())
        .half = {edge.length() / 2, 0};
  } else {
    const Placement frame = Placement::from_axes(
        edge.centre(), glm::cross(glm::normalize(edge.x_axis()), edge.y_axis()),
        middle - edge.centre());
    Patch& patch = add_patch(Patch::Kind::ruled, frame.origin, glm::transpose(frame.axes),
                             Patch::edge, edge.bounds());
    patch.half = at_angle(edge.sweep() / 2);
    patch.meridian = next_index(boundary_.meridians);
    boundary_.meridians.push_back({{glm::length(edge.x_axis()), 0}, {0, 1}, {0, 0}, 0, 1, 1});
  }
  boundary_.patches.back().edge_curve = next_index(boundary_.edges);
  boundary_.edges.push_back(edge);
}

void PatchWriter::recognise_box() {
  if (boundary_.patches.size() != 6) return;
  std::array<std::size_t, 6> order{};
  for (std::size_t side = 0; side < 6; ++side) {
    Box face = boundary_.box;
    const auto axis = static_cast<int>(side / 2);
    face.min[axis] = face.max[axis] = side % 2 == 0 ? face.min[axis] : face.max[axis];
    order[side] = std::ranges::find_if(boxes_,
                                       [&](const Box& box) {
                                         return glm::distance(box.min, face.min) +
                                                    glm::distance(box.max, face.max) <
                                                tolerance::zero_length;
                                       }) -
                  boxes_.begin();
    if (order[side] == 6) return;
    const Patch& patch = boundary_.patches[order[side]];
    const glm::dvec3 size = face.size();
    if (patch.kind != Patch::Kind::rectangle ||
        patch.has(Patch::edge | Patch::trimmed | Patch::sheet) ||
        patch.flags != boundary_.patches[0].flags ||
        std::abs(2 * (patch.half.x + patch.half.y) - (size.x + size.y + size.z)) >
            box_perimeter_tolerance) {
      return;
    }
  }
  const std::vector<Patch> patches = boundary_.patches;
  const std::vector<Box> boxes = boxes_;
  for (std::size_t side = 0; side < 6; ++side) {
    boundary_.patches[side] = patches[order[side]];
    boxes_[side] = boxes[order[side]];
  }
  boundary_.is_box = true;
}

void PatchWriter::finish() {
  IFCSDF_ASSERT(boxes_.size() == boundary_.patches.size());
  boundary_.index = Bvh{boxes_, boundary_.seam_width};
  boundary_.patches.shrink_to_fit();
  boundary_.sides.shrink_to_fit();
  boundary_.sources.shrink_to_fit();
  boundary_.meridians.shrink_to_fit();
  boundary_.curved_faces.shrink_to_fit();
  boundary_.edges.shrink_to_fit();
  boundary_.trimmed_faces.shrink_to_fit();
}

}  // namespace ifcsdf
