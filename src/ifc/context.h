#pragma once

#include <atomic>
#include <vector>

#include "geometry/curves/alignment.h"
#include "geometry/tessellation/faceting.h"
#include "ifc/memo.h"
#include "ifc/notes.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

class Styles;

/// The areas of an IfcProfileDef, and what was found on reading it.
struct Section {
  std::vector<Profile> areas;
  Notes notes;
};

/// What all the items of a model are read with.
struct Shared {
  const LoadOptions& options;
  const Styles& styles;
  double precision;
  Memo<Section> sections{};
  Memo<AlignmentCurve> alignments{};
  Memo<std::vector<glm::dvec3>> point_lists{};
  std::atomic<std::uint64_t> pieces = 0;  ///< What `Context::spend` has granted, roughly.

  /// Throws Error if the items together are past the limit on pieces.
  void check_pieces(const Document& document) const;
};

class Context;

/// Lets src/geometry spend an item's budget and note its approximations, in the names of entities.
class EntityFaceting final : public Faceting {
 public:
  /// An error about the budget names `spender`, and the note of an approximation names `faceted`.
  EntityFaceting(Context& context, Entity spender, Entity faceted);

  void spend(double pieces) const override;
  void check_budget(double pieces) const override;
  void note_approximation() const override;

 private:
  Context& context_;
  Entity spender_;
  Entity faceted_;
};

/// The reading of one item.
class Context {
 public:
  /// Counts one level of nesting while it lives, so that a cycle ends in a Fault.
  class Level {
   public:
    Level(Context& context, Entity entity);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --context_.depth_; }

   private:
    Context& context_;
  };

  /// Throws Fault unless there is room for an entity within `depth` others.
  static void check_nesting(Entity entity, int depth);

  explicit Context(Shared& all) : shared{all} {}

  [[nodiscard]] double precision() const { return shared.precision; }
  [[nodiscard]] double tolerance() const { return shared.options.facet_tolerance; }

  /// Counts segments or facets that are about to be made. Throws Fault past the limit.
  std::size_t spend(Entity entity, double pieces);

  /// Throws as `spend` would, for pieces that will be counted one by one.
  void expect(Entity entity, double pieces) const;

  /// What to pass to geometry that is built for `entity`.
  [[nodiscard]] EntityFaceting faceting(Entity entity) { return {*this, entity, entity}; }

  /// The points of an IfcCartesianPointList.
  [[nodiscard]] const std::vector<glm::dvec3>& points(Attribute reference);

  /// Notes that `entity` was replaced by flat pieces.
  void faceted(Entity entity);

  /// `Solid::shell`, with its remarks noted.
  [[nodiscard]] Solid shell(Entity item, Mesh mesh);

  Shared& shared;
  Notes notes;
  std::vector<Solid> operands;  ///< Those of a compound item, already built. Broken ones are empty.

 private:
  int depth_ = 0;
  double pieces_ = 0;
};

}  // namespace ifcsdf::ifc
