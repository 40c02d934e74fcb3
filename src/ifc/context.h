// The state that readers share: one ModelContext for the file, and one ItemContext for each
// representation item.
//
// A few records can expand without bound, as in a cycle or a huge faceted sphere. So an item's
// context counts the depth of nesting and the pieces that are made, against the limits in limits.h.
#pragma once

#include <atomic>
#include <vector>

#include "geometry/curves/centre_line.h"
#include "geometry/tessellation/faceting.h"
#include "ifc/diagnostics.h"
#include "ifc/entity_cache.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

class Styles;

/// The areas of an IfcProfileDef, and what was found on reading it.
struct CachedProfile {
  std::vector<Profile> areas;
  Diagnostics diagnostics;
  std::optional<Placement> plane{};  ///< That of the areas, if the file stands them upright.
};

/// A curve by the distance along it, and what was found on reading it.
struct CachedCentreLine {
  CentreLine curve;
  Diagnostics diagnostics;
};

/// What all the items of a model are read with.
struct ModelContext {
  const Document& document;
  const LoadOptions& options;
  const Styles& styles;
  double precision;
  EntityCache<CachedProfile> profiles{document};
  EntityCache<CachedCentreLine> centre_lines{document};
  EntityCache<std::vector<glm::dvec3>> point_lists{document};
  std::atomic<std::uint64_t> pieces = 0;  ///< What `ItemContext::spend` has granted, roughly.

  /// Throws Error if the items together are past the limit on pieces.
  void check_pieces() const;
};

class ItemContext;

/// Lets src/geometry spend an item's budget and note its approximations, in the names of entities.
class EntityFaceting final : public Faceting {
 public:
  /// An error about the budget names `spender`, and the note of an approximation names `faceted`.
  EntityFaceting(ItemContext& context, Entity spender, Entity faceted);

  void spend(double pieces) const override;
  void check_budget(double pieces) const override;
  void note_approximation() const override;
  void note_shortfall(std::string_view cause) const override;

 private:
  ItemContext& context_;
  Entity spender_;
  Entity faceted_;
};

/// The reading of one item.
class ItemContext {
 public:
  /// Counts one level of nesting while it lives, so that a cycle ends in an EntityError.
  class NestingGuard {
   public:
    NestingGuard(ItemContext& context, Entity entity);
    NestingGuard(const NestingGuard&) = delete;
    NestingGuard& operator=(const NestingGuard&) = delete;
    ~NestingGuard() { --context_.depth_; }

   private:
    ItemContext& context_;
  };

  /// Throws EntityError unless there is room for an entity within `depth` others.
  static void check_nesting(Entity entity, int depth);

  explicit ItemContext(ModelContext& model_context) : model{model_context} {}

  [[nodiscard]] double precision() const { return model.precision; }
  [[nodiscard]] double tolerance() const { return model.options.facet_tolerance; }

  /// Counts segments or facets that are about to be made. Throws EntityError past the limit.
  std::size_t spend(Entity entity, double pieces);

  /// Throws as `spend` would, for pieces that will be counted one by one.
  void check_budget(Entity entity, double pieces) const;

  /// What to pass to geometry that is built for `entity`.
  [[nodiscard]] EntityFaceting faceting(Entity entity) { return {*this, entity, entity}; }

  /// The points of an IfcCartesianPointList.
  [[nodiscard]] const std::vector<glm::dvec3>& points(Attribute reference);

  /// Notes that `entity` was replaced by flat pieces.
  void note_approximation(Entity entity);
  [[nodiscard]] std::string faceting_remark() const;

  /// `Solid::shell`, with its remarks noted.
  [[nodiscard]] Solid shell(Entity item, Mesh mesh);

  ModelContext& model;
  Diagnostics diagnostics;
  std::vector<Solid> operands;  ///< Those of a compound item, already built. Broken ones are empty.

 private:
  int depth_ = 0;
  double pieces_ = 0;
};

}  // namespace ifcsdf::ifc
