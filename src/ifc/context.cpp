#include "ifc/context.h"

#include <fmt/format.h>

#include "base/assert.h"
#include "ifc/axes.h"
#include "ifc/limits.h"
#include "ifc/solids/shell_flaws.h"

namespace ifcsdf::ifc {

void ModelContext::check_pieces() const {
  const std::uint64_t limit =
      limits::pieces_in_model + limits::pieces_for_record * document.file().records().size();
  if (pieces > limit) {
    throw Error{fmt::format("the model is past the limit of {} segments and facets", limit)};
  }
}

EntityFaceting::EntityFaceting(ItemContext& context, Entity spender, Entity faceted)
    : Faceting{context.tolerance(), context.precision()},
      context_{context},
      spender_{spender},
      faceted_{faceted} {}

void EntityFaceting::spend(double pieces) const { context_.spend(spender_, pieces); }
void EntityFaceting::check_budget(double pieces) const { context_.check_budget(spender_, pieces); }
void EntityFaceting::note_approximation() const { context_.note_approximation(faceted_); }

void EntityFaceting::note_shortfall(std::string_view cause) const {
  context_.diagnostics.add(faceted_,
                           fmt::format("{}, so its facets miss the tolerance there", cause),
                           Status::approximate);
}

void ItemContext::check_nesting(Entity entity, int depth) {
  if (depth >= limits::nesting) {
    entity.fail(
        fmt::format("it is part of a cycle, or past the limit of {} on nesting", limits::nesting));
  }
}

ItemContext::NestingGuard::NestingGuard(ItemContext& context, Entity entity) : context_{context} {
  check_nesting(entity, context.depth_);
  context.spend(entity, 1);
  ++context.depth_;
}

void ItemContext::check_budget(Entity entity, double pieces) const {
  if (!(pieces_ + pieces <= limits::pieces_in_item)) {
    entity.fail(fmt::format("it is past the limit of {} segments and facets in one item",
                            limits::pieces_in_item));
  }
}

std::size_t ItemContext::spend(Entity entity, double pieces) {
  IFCSDF_EXPECT(!(pieces < 0));
  check_budget(entity, pieces);
  // In lots, so that threads seldom meet at the model's count.
  constexpr std::uint64_t lot = 1024;
  const std::uint64_t lots_before = static_cast<std::uint64_t>(pieces_) / lot;
  pieces_ += pieces;
  if (const std::uint64_t lots = static_cast<std::uint64_t>(pieces_) / lot; lots > lots_before) {
    model.pieces += (lots - lots_before) * lot;
    // An EntityError, since anything else would cancel the threads' loops half way.
    with_error_context(entity, [&] { model.check_pieces(); });
  }
  return static_cast<std::size_t>(pieces);
}

const std::vector<glm::dvec3>& ItemContext::points(Attribute reference) {
  const Entity list = reference.entity(IfcCartesianPointList);
  return model.point_lists.get(list, [&] { return read_points(list); });
}

void ItemContext::note_approximation(Entity entity) {
  diagnostics.add(entity, faceting_remark(), Status::approximate);
}

std::string ItemContext::faceting_remark() const {
  return fmt::format("faceted to within {:g} mm", tolerance() * 1000);
}

Solid ItemContext::shell(Entity item, Mesh mesh) {
  if (mesh.loops.empty()) item.fail("it has no faces");
  std::vector<std::string> remarks;
  Solid solid = Solid::shell(std::move(mesh), &remarks, precision());
  Diagnostics found;
  for (const std::string& remark : remarks) found.add(item, remark);
  withdraw_flaws(found);  // To give them their statuses.
  note_flaws(item, solid, found);
  diagnostics.add(found);
  return solid;
}

}  // namespace ifcsdf::ifc
