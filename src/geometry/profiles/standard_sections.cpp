#include "geometry/profiles/standard_sections.h"

#include <algorithm>
#include <cmath>

#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

using Corners = std::vector<FilletCorner>;

FilletCorner at(double x, double y, double radius = 0) { return {{x, y, 0}, radius}; }

/// A left half, from top to bottom, followed by its mirror image.
Corners with_right_half(Corners corners) {
  for (std::size_t i = corners.size(); i-- > 0;) {
    corners.push_back(at(-corners[i].point.x, corners[i].point.y, corners[i].radius));
  }
  return corners;
}

/// A bottom half, from left to right, with its mirror image, starting at the top left.
Corners with_top_half(Corners corners) {
  for (std::size_t i = corners.size(); i-- > 0;) {
    corners.push_back(at(corners[i].point.x, -corners[i].point.y, corners[i].radius));
  }
  std::rotate(corners.begin(), corners.end() - 1, corners.end());
  return corners;
}

void require_fit(bool fits) {
  if (!fits) throw Error{"its thicknesses and slopes do not fit within its size"};
}

Filleted closed_outline(const Corners& corners) { return fillet_corners(corners, true); }

}  // namespace

Filleted outline(const RectangleSection& section) {
  const double x = section.width / 2, y = section.depth / 2, radius = section.corner_radius;
  Corners corners = with_right_half({at(-x, y, radius), at(-x, -y, radius)});
  if (radius > 0) corners.insert(corners.begin(), at(0, y));
  return closed_outline(corners);
}

Filleted outline(const ISection& section) {
  const ISection::Flange& bottom = section.bottom;
  const ISection::Flange& top = section.top;
  const double top_x = top.width / 2, bottom_x = bottom.width / 2;
  const double y = section.depth / 2, web = section.web / 2;
  const double top_rise = top.slope * (top_x - web) / 2;
  const double bottom_rise = bottom.slope * (bottom_x - web) / 2;
  require_fit(web <= std::min(top_x, bottom_x) && top_rise <= top.thickness &&
              bottom_rise <= bottom.thickness &&
              top.thickness + top_rise + bottom.thickness + bottom_rise <= 2 * y);
  return closed_outline(with_right_half({
      at(-top_x, y),
      at(-top_x, y - top.thickness + top_rise, top.edge_radius),
      at(-web, y - top.thickness - top_rise, top.fillet_radius),
      at(-web, -y + bottom.thickness + bottom_rise, bottom.fillet_radius),
      at(-bottom_x, -y + bottom.thickness - bottom_rise, bottom.edge_radius),
      at(-bottom_x, -y),
  }));
}

Filleted outline(const LSection& section) {
  const double x = section.width / 2, y = section.depth / 2;
  const double leg = section.thickness, k = section.slope;
  require_fit(leg <= 2 * std::min(x, y) && k * std::max(x, y) <= leg && std::abs(k) < 1);
  const double root_x = (leg - x - k * (leg - y)) / (1 - k * k);
  return closed_outline({at(-x, y), at(-x, -y), at(x, -y),
                         at(x, leg - y - k * x, section.edge_radius),
                         at(root_x, leg - y - k * root_x, section.fillet_radius),
                         at(leg - x - k * y, y, section.edge_radius)});
}

Filleted outline(const TSection& section) {
  const double x = section.width / 2, y = section.depth / 2;
  const double web = section.web / 2, flange = section.flange;
  const double web_slope = section.web_slope, k = section.flange_slope;
  require_fit(web <= x && flange <= 2 * y && web_slope * y <= web && k * x / 2 <= flange &&
              std::abs(k * web_slope) < 1);
  const double root_y = (y - flange + k * (web - x / 2)) / (1 - k * web_slope);
  return closed_outline(
      with_right_half({at(-x, y), at(-x, y - flange + k * x / 2, section.flange_edge_radius),
                       at(-web - web_slope * root_y, root_y, section.fillet_radius),
                       at(-web + web_slope * y, -y, section.web_edge_radius)}));
}

Filleted outline(const USection& section) {
  const double x = section.width / 2, y = section.depth / 2;
  const double web = section.web, flange = section.flange, k = section.slope;
  require_fit(web <= 2 * x && flange + k * (x - web) <= y && k * x <= flange);
  return closed_outline(
      with_top_half({at(-x, -y), at(x, -y), at(x, flange - y - k * x, section.edge_radius),
                     at(web - x, flange - y + k * (x - web), section.fillet_radius)}));
}

Filleted outline(const CSection& section) {
  const double x = section.width / 2, y = section.depth / 2;
  const double wall = section.wall, girth = section.girth;
  const double inner = section.inner_radius, outer = inner > 0 ? inner + wall : 0;
  require_fit(wall < std::min(x, y) && girth <= y);
  return closed_outline(
      with_top_half({at(-x, -y, outer), at(x, -y, outer), at(x, girth - y), at(x - wall, girth - y),
                     at(x - wall, wall - y, inner), at(wall - x, wall - y, inner)}));
}

Filleted outline(const ZSection& section) {
  const double web = section.web / 2, flange = section.flange;
  const double x = section.flange_width - web, y = section.depth / 2;
  const double fillet = section.fillet_radius, edge = section.edge_radius;
  require_fit(web <= x && flange <= 2 * y);
  return closed_outline({at(-x, y), at(-x, y - flange, edge), at(-web, y - flange, fillet),
                         at(-web, -y), at(x, -y), at(x, flange - y, edge),
                         at(web, flange - y, fillet), at(web, y)});
}

Filleted outline(const TrapeziumSection& section) {
  const double bottom = section.bottom, top = section.top;
  const double y = section.depth / 2, shift = section.top_offset;
  const double left = -(std::min(0.0, shift) + std::max(bottom, shift + top)) / 2;
  return closed_outline(
      {at(left + shift, y), at(left, -y), at(left + bottom, -y), at(left + shift + top, y)});
}

}  // namespace ifcsdf
