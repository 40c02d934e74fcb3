#include "solid/node.h"

#include <algorithm>

#include "base/assert.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

OrientedBox centred(const Placement& frame, const Box& box) {
  return {{frame.to_world(box.centre()), frame.axes}, {-box.size() / 2.0, box.size() / 2.0}};
}

OrientedBox mapped(const OrientedBox& bounds, const Affine& map) {
  const Affine image = map * Affine::of(bounds.frame);
  if (image.is_rigid()) return {{image.origin, image.linear}, bounds.box};
  const Placement frame = Placement::from_axes(image.origin, image.linear[2], image.linear[0]);
  return centred(frame, Affine{glm::transpose(frame.axes) * image.linear}(bounds.box));
}

/// In the frame of the first bounded operand.
std::optional<OrientedBox> combined_bounds(const SolidNode& node, Operation operation) {
  const auto bounds_of = [](const SolidNode& operand) {
    return operand.bounded ? std::optional{operand.bounds()} : std::nullopt;
  };
  if (operation == Operation::subtract) return bounds_of(node.operand());
  std::optional<OrientedBox> result;
  for (const Solid& operand : node.operands) {
    const std::optional<OrientedBox> bounds = bounds_of(SolidNode::of(operand));
    if (!bounds && operation == Operation::unite) return std::nullopt;
    if (!bounds) continue;
    if (!result) result = bounds;
    const Box box = bounds->bounds(Affine::into(result->frame));
    if (operation == Operation::unite) {
      result->box.add(box);
    } else if (result->box.overlaps(box)) {
      result->box = intersection(result->box, box);
    }
  }
  return result ? std::optional{centred(result->frame, result->box)} : std::nullopt;
}

}  // namespace

SolidNode::~SolidNode() {
  // The outermost destructor frees what the inner ones hand to it, so the stack stays flat.
  thread_local std::vector<Solid>* orphans = nullptr;
  if (orphans != nullptr) {
    for (Solid& solid : operands) orphans->push_back(std::move(solid));
    return;
  }
  orphans = &operands;
  while (!operands.empty()) {
    const Solid last = std::move(operands.back());
    operands.pop_back();
  }
  orphans = nullptr;
}

OrientedBox SolidNode::bounds() const {
  IFCSDF_EXPECT(bounded);
  if (kept_bounds_) return *kept_bounds_;
  if (const auto* shape = std::get_if<Shape>(&content)) return oriented_bounds(*shape);
  const auto* map = std::get_if<Affine>(&content);
  return map != nullptr ? mapped(operand().bounds(), *map) : operand().bounds();
}

void SolidNode::find_bounds() {
  constexpr int max_steps = 3;
  std::optional<OrientedBox> found;
  bool keep = true;
  if (const auto* shape = std::get_if<Shape>(&content)) {
    if (is_bounded(*shape)) found = bounds();
    keep = !is_primitive(*shape);
  } else if (const auto* operation = std::get_if<Operation>(&content)) {
    found = combined_bounds(*this, *operation);
  } else if (operand().bounded) {
    found = bounds();
    keep = operand().steps_to_bounds_ == max_steps;
    steps_to_bounds_ = keep ? 0 : operand().steps_to_bounds_ + 1;
  }
  bounded = found.has_value();
  if (!found) return;
  constexpr double max_coordinate = 1e9;
  if (!(glm::length(found->frame.origin) + glm::length(found->box.max) < max_coordinate))
    throw Error{"a solid reaches past the limit of 1e9 m from its origin"};
  if (keep) kept_bounds_ = std::make_unique<OrientedBox>(*found);
}

Solid SolidNode::make(decltype(content) content, std::vector<Solid> operands) {
  IFCSDF_EXPECT(std::ranges::none_of(operands, &Solid::empty));
  IFCSDF_EXPECT(std::holds_alternative<Shape>(content) == operands.empty());
  IFCSDF_EXPECT(std::holds_alternative<Operation>(content) == (operands.size() > 1));
  auto node = std::make_shared<SolidNode>();
  node->content = std::move(content);
  node->operands = std::move(operands);
  if (!node->operands.empty()) {
    std::size_t shape_count = 0;
    for (const Solid& operand : node->operands) shape_count += of(operand).shape_count;
    if (shape_count > max_shapes) {
      throw Error{"a solid expands to more than the limit of " + std::to_string(max_shapes) +
                  " shapes"};
    }
    node->shape_count = static_cast<std::uint32_t>(shape_count);
    node->first_style = node->operand().first_style;
    if (node->first_style == nullptr) node->first_style = std::get_if<Style>(&node->content);
  }
  node->find_bounds();
  Solid solid;
  solid.node_ = std::move(node);
  return solid;
}

}  // namespace ifcsdf
