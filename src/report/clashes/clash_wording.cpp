#include "report/clashes/clash_wording.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "report/prose.h"

namespace ifcsdf::report {

std::string describe_clash(const Scene& scene, const Clash& clash) {
  const std::string both =
      label_of(scene.elements()[clash.a]) + " and " + label_of(scene.elements()[clash.b]);
  if (clash.kind == ClashKind::duplicate) return both + " are the same solid in the same place";
  if (clash.kind == ClashKind::touch) return both + " touch";
  const bool is_settled = clash.lower_bound == clash.distance;
  if (clash.kind == ClashKind::gap) {
    return fmt::format("{} are {}{} apart", both, is_settled ? "" : "at most ",
                       in_millimetres(clash.distance));
  }
  if (clash.distance >= 0) return both + " may overlap";
  return fmt::format("{} overlap by {}{}", both, is_settled ? "" : "at least ",
                     in_millimetres(clash.distance));
}

std::string describe_bounds(const Clash& clash) {
  return fmt::format(
      "the search reached its work limit, and their distance lies between {:.2f} and {:.2f} mm",
      1000 * clash.lower_bound, 1000 * clash.distance);
}

std::string clash_details(const Scene& scene, const Clash& clash) {
  const glm::dvec3 place = (clash.point_a + clash.point_b) / 2.0;
  std::string text =
      fmt::format("At x = {:.2f}, y = {:.2f}, z = {:.2f} m.", place.x, place.y, place.z);
  for (const std::int32_t index : {clash.a, clash.b}) {
    const Element& element = scene.elements()[index];
    if (element.status != Status::exact)
      text += fmt::format(" The solid of {} is {}.", label_of(element), to_string(element.status));
  }
  return clash.lower_bound == clash.distance ? text
                                             : text + " Here " + describe_bounds(clash) + '.';
}

std::string clash_conclusion(std::span<const Clash> clashes) {
  if (clashes.empty()) return "No pair of elements clashes.";
  std::vector<std::string> parts;
  for (const ClashKind kind : clash_kinds) {
    const auto count = static_cast<std::uint64_t>(std::ranges::count(clashes, kind, &Clash::kind));
    if (count == 0) continue;
    const std::string_view plural = count == 1 ? "" : kind == ClashKind::touch ? "es" : "s";
    parts.push_back(fmt::format("{} {}{}{}", grouped(count), to_string(kind), plural,
                                kind == ClashKind::gap ? " below the clearance" : ""));
  }
  return fmt::format("There {} {}.", parts[0].starts_with("1 ") ? "is" : "are",
                     listed_in_prose(parts));
}

}  // namespace ifcsdf::report
