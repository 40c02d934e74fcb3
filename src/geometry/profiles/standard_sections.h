// The outlines of standard cross-sections, such as those of steel beams, from their dimensions.
//
//      <-- width -->
//      +-----------+   ^        Each is centred on its box, with its depth along y. Its outline
//      +---.   .---+   |        runs counter-clockwise from the top left. A fillet radius rounds
//   flange |   |     depth      the corner between a web and a flange, and an edge radius the
//          |web|       |        inner corner of a flange's tip. A slope is a rise over a run.
//      +---'   '---+   |
//      +-----------+   v
//
// Sizes are positive and in metres. A radius or a slope may be zero. `outline` throws Error if the
// thicknesses and slopes do not fit within the size.
#pragma once

#include "geometry/curves/fillets.h"

namespace ifcsdf {

/// With a radius, it starts at +y.
struct RectangleSection {
  double width, depth, corner_radius;
};

/// Each flange has its nominal thickness halfway between the web and the tip.
struct ISection {
  struct Flange {
    double width, thickness, fillet_radius, edge_radius, slope;
  };

  Flange bottom, top;
  double depth, web;
};

/// The legs are on the left and at the bottom, and have their nominal thickness at the middle of
/// the box.
struct LSection {
  double depth, width, thickness, fillet_radius, edge_radius, slope;
};

/// The flange is on top. The web has its nominal thickness at half the depth, and the flange at a
/// quarter of the width.
struct TSection {
  double depth, width, web, flange;
  double fillet_radius, flange_edge_radius, web_edge_radius;
  double web_slope, flange_slope;
};

/// It opens towards +x. The flanges have their nominal thickness at half the width.
struct USection {
  double depth, width, web, flange, fillet_radius, edge_radius, slope;
};

/// A channel of bent sheet that opens towards +x, with lips of the length `girth`.
struct CSection {
  double depth, width, wall, girth, inner_radius;
};

/// The top flange points to -x. The width of a flange includes the web.
struct ZSection {
  double depth, flange_width, web, flange, fillet_radius, edge_radius;
};

struct TrapeziumSection {
  double bottom, top, depth;
  double top_offset;  ///< From the bottom's left end to the top's. It may be negative.
};

[[nodiscard]] Filleted outline(const RectangleSection& section);
[[nodiscard]] Filleted outline(const ISection& section);
[[nodiscard]] Filleted outline(const LSection& section);
[[nodiscard]] Filleted outline(const TSection& section);
[[nodiscard]] Filleted outline(const USection& section);
[[nodiscard]] Filleted outline(const CSection& section);
[[nodiscard]] Filleted outline(const ZSection& section);
[[nodiscard]] Filleted outline(const TrapeziumSection& section);

}  // namespace ifcsdf
