// Point membership in a CSG tree, in time that depends on the leaves near the point alone.
//
// De Morgan's laws push every complement down to the leaves, which leaves AND and OR gates. A wall
// with two openings, wall − a − b, becomes one gate:
//
//     AND ─┬─ wall
//          ├─ not a
//          └─ not b
//
// Each gate knows how many of its inputs are true where no leaf holds the point. A query finds the
// leaves that do hold it, with a BVH, and passes only those changes up the tree.
#pragma once

#include "solid/node.h"

namespace ifcsdf {

/// A solid's boolean tree, flattened, in the frame of its bounds.
class Csg {
 public:
  struct Leaf {
    const Shape* shape;
    Affine to_parent;
    Affine to_local;
    Box clip;  ///< Outside this the leaf changes nothing.
    Box box;   ///< What of it lies in `clip`, padded.
    const Style* style;
    std::uint32_t gate;
    bool negated;        ///< The leaf takes material away.
    bool adds_material;  ///< The solid lies within the union of such leaves.

    [[nodiscard]] bool contains(glm::dvec3 p) const {
      return ifcsdf::contains(*shape, to_local(p));
    }
    [[nodiscard]] const Shell* shell() const;

    /// The mesh that it was made from, if that says how its faces look. A cutter's does not show.
    [[nodiscard]] const Mesh* styled_mesh() const {
      return shell() != nullptr && !negated ? shell()->source.get() : nullptr;
    }

    /// That of the face with this tag. May be null.
    [[nodiscard]] const Style* style_of(std::uint32_t tag) const {
      const Mesh* mesh = styled_mesh();
      return mesh != nullptr && !mesh->styles.empty() && mesh->styles[tag] ? mesh->styles[tag].get()
                                                                           : style;
    }
  };

  /// The solid must be bounded, and not empty.
  Csg(Solid solid, double precision);

  [[nodiscard]] std::span<const Leaf> leaves() const { return leaves_; }
  [[nodiscard]] double precision() const { return precision_; }

  /// Visits at least each leaf whose box meets this one, unless the visitor sets `done`.
  template <class Visit>
  void for_each_leaf_near(const Box& box, const Visit& visit, const bool& done = false) const {
    if (leaves_.size() == 1) return visit(0U);
    index_.for_each_overlap(box, visit, done);
  }

  /// Whether there is material where just these leaves contain the point.
  [[nodiscard]] bool evaluate(std::span<const std::uint32_t> inside) const;

  /// Plain membership. It means nothing within the precision of any leaf's surface.
  [[nodiscard]] bool contains(glm::dvec3 p) const;

  /// The style of a face that a cut made, for a point just behind it: that of the material there,
  /// which may be null. Where that is the same throughout, it is the cutter's own `style`.
  [[nodiscard]] const Style* style_of_cut(const Leaf& cutter, glm::dvec3 p) const;

  /// Whether the leaf is a half-space that bounds the whole solid.
  [[nodiscard]] bool clips_all(const Leaf& leaf) const;

 private:
  struct Gate {
    std::uint32_t parent;
    bool needs_all;  ///< True if all its inputs are; otherwise true if any is.
    int inputs = 0;
    int true_by_default = 0;  ///< Inputs that are true where no leaf contains the point.

    [[nodiscard]] bool value(int change) const {
      return needs_all ? true_by_default + change == inputs : true_by_default + change > 0;
    }
  };

  void flatten();

  Solid solid_;
  double precision_;
  bool has_mixed_styles_ = false;  ///< Among the leaves that add material.
  std::vector<Leaf> leaves_;
  std::vector<Gate> gates_;  ///< The root is the first, and parents come before their children.
  Bvh index_;
};

}  // namespace ifcsdf
