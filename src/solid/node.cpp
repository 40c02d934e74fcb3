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
  for (const Solid& operand : node.operands()) {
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

void SolidNode::release(std::span<Solid> operands) {
  // The outermost call frees what the inner ones hand to it, so the stack stays flat.
  thread_local std::vector<Solid>* orphans = nullptr;
  std::vector<Solid> queue;
  const bool is_outermost = orphans == nullptr;
  if (is_outermost) orphans = &queue;
  for (Solid& solid : operands) orphans->push_back(std::move(solid));
  if (!is_outermost) return;
  while (!queue.empty()) {
    const Solid last = std::move(queue.back());
    queue.pop_back();
  }
  orphans = nullptr;
}

std::span<const Solid> SolidNode::operands() const {
  if (kind_ == kind_of<Affine>) return static_cast<const With<Affine>*>(this)->children;
  if (kind_ == kind_of<Style>) return static_cast<const With<Style>*>(this)->children;
  if (kind_ == kind_of<Operation>) return static_cast<const With<Operation>*>(this)->children;
  return {};
}

OrientedBox SolidNode::bounds() const {
  IFCSDF_EXPECT(bounded);
  if (kept_bounds_) return *kept_bounds_;
  if (const auto* shape = get<Shape>()) return oriented_bounds(*shape);
  const auto* map = get<Affine>();
  return map != nullptr ? mapped(operand().bounds(), *map) : operand().bounds();
}

void SolidNode::find_bounds() {
  constexpr int max_steps = 3;
  std::optional<OrientedBox> found;
  bool keep = true;
  if (const auto* shape = get<Shape>()) {
    if (is_bounded(*shape)) found = bounds();
    keep = !is_primitive(*shape);
  } else if (const auto* operation = get<Operation>()) {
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

Solid SolidNode::make(Shape shape) {
  return finish(std::make_shared<With<Shape>>(std::move(shape), std::array<Solid, 0>{}));
}

Solid SolidNode::make(const Affine& map, Solid operand) {
  return finish(std::make_shared<With<Affine>>(map, std::array{std::move(operand)}));
}

Solid SolidNode::make(const Style& style, Solid operand) {
  return finish(std::make_shared<With<Style>>(style, std::array{std::move(operand)}));
}

Solid SolidNode::make(Operation operation, std::vector<Solid> operands) {
  IFCSDF_EXPECT(operands.size() > 1);
  return finish(std::make_shared<With<Operation>>(operation, std::move(operands)));
}

Solid SolidNode::finish(std::shared_ptr<SolidNode> node) {
  IFCSDF_EXPECT(std::ranges::none_of(node->operands(), &Solid::empty));
  if (!node->operands().empty()) {
    std::size_t shape_count = 0;
    for (const Solid& operand : node->operands()) shape_count += of(operand).shape_count;
    if (shape_count > max_shapes) {
      throw Error{"a solid expands to more than the limit of " + std::to_string(max_shapes) +
                  " shapes"};
    }
    node->shape_count = static_cast<std::uint32_t>(shape_count);
    node->first_style = node->operand().first_style;
    if (node->first_style == nullptr) node->first_style = node->get<Style>();
  }
  for (const Solid& operand : node->operands()) node->flaws |= of(operand).flaws;
  if (const auto* shell = std::get_if<SharedShell>(node->get<Shape>()))
    node->flaws = (*shell)->flaws;
  node->find_bounds();
  Solid solid;
  solid.node_ = std::move(node);
  return solid;
}

}  // namespace ifcsdf
