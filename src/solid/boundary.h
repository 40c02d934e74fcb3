// The boundary of a solid after its booleans, as flat arrays that the queries read.
// boundary_evaluation.cpp makes it, and docs/method.md tells why distances need it.
#pragma once

#include "solid/csg.h"
#include "solid/evaluation/trimming.h"
#include "solid/patch.h"

namespace ifcsdf {

/// The point of a boundary that is nearest to some other, with the patch that it lies on.
struct Foot {
  glm::dvec3 point;
  const Patch* patch;
};

/// What survives of a solid's faces, as indexed patches in the frame of the solid's bounds.
struct Boundary {
  /// The leaf's face that some patches come from.
  struct Source {
    std::uint32_t leaf;
    std::uint32_t tag;
    std::uint32_t trimmed_face;  ///< Into `trimmed_faces`, if it has trimmed patches.
    bool reversed;               ///< Whether that face points into the solid.
  };

  /// The solid must be bounded, and not empty.
  Boundary(const Solid& solid, double precision);

  /// With no patches.
  Boundary() = default;

  Bvh index;                      ///< Of the patches.
  Box box;                        ///< Around the patches; empty if nothing survives.
  double depth_bound = 0;         ///< No point lies deeper inside.
  double thickness = 0;           ///< About that of its thickest operand.
  double seam_width = 0;          ///< How wide the seams between patches may be.
  bool normals_give_sign = true;  ///< False if a shell is cracked, so that membership must decide.

  /// Whether the solid is its box. Then patch 2k is the low face on axis k, and 2k + 1 the high.
  bool is_box = false;

  LimitsReached limits_reached;

  std::vector<Patch> patches;
  std::vector<Side> sides;
  std::vector<Meridian> meridians;
  std::vector<Mitre> mitres;

  std::vector<Source> sources;
  std::vector<Face> curved_faces;
  Curve edges;
  std::vector<TrimmedFace> trimmed_faces;
  std::shared_ptr<const Csg> csg;

  [[nodiscard]] const Csg::Leaf& leaf_of(const Patch& patch) const {
    return csg->leaves()[sources[patch.source].leaf];
  }

  /// The corners of a flat patch in its own frame, counter-clockwise.
  [[nodiscard]] static std::size_t corner_count(const Patch& patch) {
    return patch.kind == Patch::Kind::rectangle ? 4 : patch.side_count;
  }
  [[nodiscard]] glm::dvec2 corner(const Patch& patch, std::size_t place) const;

  /// The patch as a face that points out of the solid, before any trimming. Not for an edge.
  [[nodiscard]] Face face_of(const Patch& patch) const;

  /// Outward, at a point of the patch.
  [[nodiscard]] glm::dvec3 normal(const Patch& patch, glm::dvec3 p) const;

  /// 1 if the inside is behind the patch, -1 if it is in front, and 0 if both sides are alike. The
  /// faces of a cracked shell may point either way, so there membership decides.
  [[nodiscard]] int orientation(const Patch& patch) const;

  /// Visits the edges of the face that a trimmed patch comes from, as far as they may meet a box.
  template <class Visit>
  void for_each_edge_of(const Patch& patch, const Box& near, const Visit& visit) const {
    index.for_each_overlap(near, [&](std::uint32_t number) {
      const Patch& other = patches[number];
      if (other.has(Patch::edge) && other.source == patch.source) visit(edges[other.edge_curve]);
    });
  }

  /// Whether a point of the patch survives.
  [[nodiscard]] bool keeps(const Patch& patch, glm::dvec3 p) const;

  /// The same, but true on a trimmed patch's edges too, so that no ray slips between two faces.
  [[nodiscard]] bool stops_ray(const Patch& patch, glm::dvec3 p) const;

  /// The patch's nearest point. On a trimmed one it is none if that point is on an edge. It may be
  /// none if it is farther than `radius`, which saves the work of trimming.
  [[nodiscard]] std::optional<glm::dvec3> nearest(const Patch& patch, glm::dvec3 p,
                                                  double radius = infinity) const;

  /// The nearest point of a flat patch, untrimmed, moved `margin` inside its sides if there is
  /// room.
  [[nodiscard]] glm::dvec3 inset_foot(const Patch& patch, glm::dvec3 p, double margin) const;

  /// Whether a point is inside, given its unsigned distance from the boundary.
  [[nodiscard]] bool contains(glm::dvec3 p, double distance) const;

  /// The same given its foot, whose normal mostly tells at once.
  [[nodiscard]] bool contains(glm::dvec3 p, const Foot& foot) const;
};

}  // namespace ifcsdf
