#include "ifc/curves/directrix.h"

#include <fmt/format.h>

#include <cmath>

#include "ifc/curves/centre_line.h"
#include "ifc/curves/curves.h"

namespace ifcsdf::ifc {
namespace {

/// A share of a directrix's range or length. Limits that span it this nearly mean all of it.
constexpr double whole_directrix_tolerance = 1e-6;

/// A share of a directrix's range. Limits that overrun it by less are clamped with no remark.
constexpr double directrix_overrun = 1e-4;

bool nearly_equal(double a, double b) {
  return std::abs(a - b) <= whole_directrix_tolerance * std::abs(b);
}

/// Exporters mean "all of it" by 0 to 1, 0 to the number of segments, and 0 to the length.
bool means_whole(Entity curve, const Path& path, double from, double to) {
  if (nearly_equal(to - from, path.last() - path.first())) return true;
  if (from != 0 || curve.is(IfcBSplineCurve)) return false;
  if (nearly_equal(to * curve.document().units.length, path.length())) return true;
  if (curve.is(IfcTrimmedCurve)) return false;
  const auto count = [&](int list) { return static_cast<double>(curve[list].size()); };
  return to == 1 || (curve.is(IfcCompositeCurve) && to == count(0)) ||
         (curve.is(IfcIndexedPolyCurve) && to == count(1));
}

bool is_length(Attribute limit) {
  return limit.is("IFCLENGTHMEASURE") || limit.is("IFCNONNEGATIVELENGTHMEASURE") ||
         limit.is("IFCPOSITIVELENGTHMEASURE");
}

/// A limit on a line or a conic, which has no ends. A length may go round a conic and on.
TrimPoint read_endless_limit(Entity curve, Attribute limit, ItemContext& context) {
  if (!is_length(limit)) return {.parameter = limit.number_or(0)};
  const Path period = curve.is(IfcLine) ? read_between(curve, {}, {.parameter = 1}, true, context)
                                        : read_path(curve, context);
  if (!(period.length() > 0)) curve.fail("it has no length");
  const double periods = std::floor(limit.length() / period.length());
  return {.parameter = periods * period.last() +
                       period.parameter_at_length(limit.length() - periods * period.length())};
}

Path read_limited_path(Entity curve, Attribute start, Attribute end, ItemContext& context) {
  Path path = read_path(curve, context);
  const auto parameter = [&](Attribute limit, double unset) {
    // Along a centre line, a length is a chainage, as it is for what is placed there.
    if (!is_length(limit) || is_centre_line(curve)) return limit.number_or(unset);
    return path.parameter_at_length(limit.length());
  };
  const double a = parameter(start, path.first());
  const double b = parameter(end, path.last());
  const auto [from, to] = std::minmax(a, b);
  const bool typed = !end.value().type().empty();
  if (!typed && means_whole(curve, path, from, to)) return path;

  Path part = path.part(from, to);
  const double slack = directrix_overrun * (path.last() - path.first());
  if (part.empty() || from < path.first() - slack || to > path.last() + slack) {
    context.diagnostics.add(
        start.owner(),
        fmt::format("its parameters {:g} to {:g} are out of its directrix's range, {:g} to {:g}",
                    from, to, path.first(), path.last()));
  }
  return part.empty() ? path : part;
}

}  // namespace

Curve read_directrix(Attribute reference, Attribute start, Attribute end, ItemContext& context) {
  const Entity curve = reference.entity(IfcCurve);
  const bool has_no_ends = curve.is(IfcLine) || curve.is(IfcConic);
  Curve directrix =
      (has_no_ends && end ? read_between(curve, read_endless_limit(curve, start, context),
                                         read_endless_limit(curve, end, context), true, context)
                          : read_limited_path(curve, start, end, context))
          .curve();
  if (directrix.empty()) curve.fail("it has no length");
  return directrix;
}

}  // namespace ifcsdf::ifc
