// A part: a piece of an element's solid that touches no other piece of it. It is the unit of
// instancing, and of the work that is put off until first use.
#pragma once

#include <atomic>
#include <mutex>

#include "field/field.h"
#include "field/texture_mapping.h"
#include "solid/mass_properties.h"

namespace ifcsdf {

class Part;

/// Makes the boundary of a part that consists of fragments of another's patches.
class Fragmenter {
 public:
  [[nodiscard]] virtual const Part& whole() const = 0;
  [[nodiscard]] virtual std::unique_ptr<const Boundary> make_fragments() const = 0;

 protected:
  ~Fragmenter() = default;
};

/// Its local frame is that of its bounds. Any thread may ask for anything.
class Part {
 public:
  /// The point of the part's surface that is nearest to some other.
  struct Nearest {
    glm::dvec3 point;
    glm::dvec3 gradient;  ///< Of the field, at the other point.
    const Patch* patch;   ///< Null for a closed form.
  };

  Part(Solid solid, double precision) : solid_{std::move(solid)}, precision_{precision} {}

  /// In the frame of the whole. It has patches but no inside, and the maker must outlive it.
  explicit Part(const Fragmenter& maker)
      : solid_{maker.whole().solid_}, precision_{maker.whole().precision_}, fragmenter_{&maker} {}

  [[nodiscard]] OrientedBox bounds() const { return SolidNode::of(solid_).bounds(); }

  /// The shape, if the part is a single one, and otherwise null.
  [[nodiscard]] const Shape* shape() const { return SolidNode::of(solid_).get<Shape>(); }

  [[nodiscard]] const Field& field() const {
    if (!has_field_.load(std::memory_order_acquire)) build_field();
    return field_;
  }

  /// A part with a closed form needs it only for measures, pairs and samples, and for `exact` rays
  /// if it is no primitive.
  [[nodiscard]] const Boundary& boundary() const {
    if (!has_boundary_.load(std::memory_order_acquire)) build_boundary();
    return *boundary_;
  }

  /// That of the shape that a patch comes from, or with null that of a part that is one shape.
  [[nodiscard]] const TextureMapping& texture_mapping(const Patch* patch) const {
    if (!has_mappings_.load(std::memory_order_acquire)) build_mappings();
    return mappings_[patch != nullptr ? boundary_->sources[patch->source].leaf : 0];
  }

  [[nodiscard]] std::uint32_t tag_of(const Patch* patch) const {
    return patch != nullptr ? boundary_->sources[patch->source].tag : TextureMapping::any_face;
  }

  [[nodiscard]] const MassProperties& mass_properties() const;

  /// The work limits that building has reached, if it has been done.
  [[nodiscard]] std::vector<std::string_view> limits_reached() const;

  /// How many parts in the whole process have reached one. It tells cheaply that there is no news.
  [[nodiscard]] static std::size_t unfinished_count() { return unfinished_count_; }

  /// For a point at about this signed distance. None if nothing is left of the part. If the nearest
  /// patch is known, that spares the search.
  [[nodiscard]] std::optional<Nearest> nearest(glm::dvec3 p, double distance,
                                               const Patch* known = nullptr) const;

  /// From this distance on, the way from the surface is the gradient, at edges and corners too.
  /// Nearer, that way is mostly rounding, and the patch's normal stands in.
  [[nodiscard]] static double clear_of(const Boundary& boundary) {
    return 10 * boundary.seam_width;
  }

  /// It means nothing within the precision of any operand's surface.
  [[nodiscard]] bool contains(glm::dvec3 p) const;

  /// The tight box in the placement's parent frame.
  [[nodiscard]] Box tight_bounds(const Placement& placement) const;

 private:
  void build_field() const;
  void build_boundary() const;
  void build_mappings() const;

  static inline std::atomic<std::size_t> unfinished_count_ = 0;

  mutable std::atomic<bool> has_field_ = false;
  mutable std::atomic<bool> has_boundary_ = false;
  mutable std::atomic<bool> has_mappings_ = false;
  mutable std::once_flag field_once_;
  mutable std::once_flag mappings_once_;
  mutable std::once_flag boundary_once_;
  mutable std::once_flag measured_once_;
  mutable Field field_;
  mutable std::unique_ptr<const Boundary> boundary_;
  mutable std::vector<TextureMapping> mappings_;  ///< For each leaf of the CSG tree.
  mutable std::unique_ptr<const MassProperties> mass_properties_;
  Solid solid_;
  double precision_;
  const Fragmenter* fragmenter_ = nullptr;
};

}  // namespace ifcsdf
