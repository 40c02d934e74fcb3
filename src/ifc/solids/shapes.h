#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// What came of a representation or an item.
struct Shape {
  Solid solid{};  ///< Empty if it is broken.
  Notes notes{};
  std::uint64_t instances = 0;  ///< The solids that it expands to.
  int mapped_nesting = 0;
  bool refused = false;  ///< It holds a cycle or is past a limit, and so does all that holds it.
};

/// Builds each representation and item once, for any number of threads, and without recursion.
class Shapes {
 public:
  Shapes(const Document& document, Shared& shared);

  [[nodiscard]] const Shape& of(Entity entity);

 private:
  struct Pending;

  [[nodiscard]] Shape build(Pending& pending);
  [[nodiscard]] static Shape cycle(std::span<const Pending> stack, Entity repeated);

  Shared& shared_;
  std::uint64_t instance_limit_;
  Memo<Shape> memo_;
};

}  // namespace ifcsdf::ifc
