#include "ifc/solids/shell_flaws.h"

#include "solid/node.h"

namespace ifcsdf::ifc {

void note_flaws(Entity entity, const Solid& solid, Diagnostics& diagnostics) {
  constexpr int uncertain = Shell::cracks | Shell::warped_holes;
  for (const std::string& line : describe_flaws(flaws_of(solid) & uncertain))
    diagnostics.add(entity, line, Status::approximate);
  for (const std::string& line : describe_flaws(flaws_of(solid) & ~uncertain))
    diagnostics.add(entity, line);
}

void withdraw_flaws(Diagnostics& diagnostics) {
  for (const std::string& line : describe_flaws(0xFF)) diagnostics.withdraw(line);
}

void check_cutter(Entity entity, const Solid& cutter, Diagnostics& diagnostics) {
  if ((flaws_of(cutter) & Shell::no_inside) != 0) {
    diagnostics.add(entity, "it cuts with a surface that encloses nothing", Status::partial);
  } else if ((flaws_of(cutter) & Shell::holes) != 0) {
    diagnostics.add(entity, "it cuts with a shell that has missing faces", Status::partial);
  }
}

}  // namespace ifcsdf::ifc
