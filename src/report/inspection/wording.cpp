#include "report/inspection/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/maths.h"
#include "base/words.h"
#include "ifcsdf/model.h"
#include "inspect/analysis.h"
#include "inspect/report_state.h"
#include "report/prose.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

/// A part of a move goes unsaid if it is less than this share of the largest part.
constexpr double min_share_worth_saying = 0.25;

std::size_t count_in(const Inspection& inspection, Condition condition) {
  return std::ranges::count(inspection.elements, condition, &AsBuilt::condition);
}

bool stands_upright(const Element& element, glm::dvec3 size) {
  return is_a(element.ifc_class, "IfcWall") || is_a(element.ifc_class, "IfcColumn") ||
         size.z > std::max(size.x, size.y) / 2;
}

/// "30 mm east and 12 mm too low"
std::string shift_in_words(glm::dvec3 shift) {
  constexpr std::array<std::string_view, 6> ways{"west",  "east",    "south",
                                                 "north", "too low", "too high"};
  std::array<int, 3> axes{0, 1, 2};
  std::ranges::stable_sort(axes, std::greater{}, [&](int axis) { return std::abs(shift[axis]); });
  std::vector<std::string> parts;
  for (const int axis : axes) {
    if (std::abs(shift[axis]) < min_share_worth_saying * std::abs(shift[axes[0]])) break;
    parts.push_back(fmt::format("{} {}", in_millimetres(shift[axis]),
                                ways.at(2 * axis + (shift[axis] > 0 ? 1 : 0))));
  }
  return listed_in_prose(std::move(parts));
}

/// A clause for each part of the rigid move that matters.
std::vector<std::string> move_in_words(const Element& element, const AsBuilt& built) {
  const Box box = Scene{{element}}.bounds();
  const glm::dvec3 size = box.empty() ? glm::dvec3{0} : box.size();
  const bool is_upright = stands_upright(element, size);
  // The way that the top leans, which is also the way that a level surface falls.
  const glm::dvec2 slope{built.rotation.y, -built.rotation.x};
  const double tilt =
      is_upright ? glm::length(slope) * size.z : glm::dot(glm::abs(slope), glm::dvec2{size});
  const double twist = std::abs(built.rotation.z) * std::max(size.x, size.y);
  const double shift = glm::length(built.shift);

  // A turn moves each end by half of that, and by no more than the scan showed.
  const auto at_ends = [&](double whole) { return std::min(whole / 2, built.deviation); };
  const double largest = std::max({shift, at_ends(tilt), at_ends(twist)});
  const double least =
      std::max(min_share_worth_saying * largest, built.condition == Condition::displaced
                                                     ? std::min(built.tolerance / 2, largest)
                                                     : built.tolerance / 2);
  std::vector<std::string> clauses;
  if (!(largest > 0)) return clauses;
  if (shift >= least)
    clauses.push_back((is_upright ? "stands " : "lies ") + shift_in_words(built.shift));
  if (at_ends(tilt) >= least) {
    clauses.push_back(is_upright
                          ? fmt::format("leans {} {} over its height of {:.1f} m",
                                        in_millimetres(tilt), compass_point(slope), size.z)
                          : fmt::format("falls {} per metre to the {}",
                                        in_millimetres(glm::length(slope)), compass_point(slope)));
  }
  if (at_ends(twist) >= least) {
    clauses.push_back(fmt::format("is twisted {:.2g}° {} in plan",
                                  std::abs(built.rotation.z) * 180 / pi,
                                  built.rotation.z > 0 ? "anticlockwise" : "clockwise"));
  }
  return clauses;
}

std::string conclusion(const Inspection& inspection) {
  const std::size_t all = inspection.elements.size();
  const std::size_t unseen = count_in(inspection, Condition::not_seen);
  const std::size_t judged = all - unseen;
  const std::size_t faulty = judged - count_in(inspection, Condition::in_place);
  if (all == 0) return "The model has no elements to judge.";
  if (judged == 0) return "The scan shows too little to judge any element.";
  std::vector<std::string> kinds;
  for (const Condition condition :
       {Condition::missing, Condition::displaced, Condition::deformed}) {
    if (const std::size_t count = count_in(inspection, condition); count > 0)
      kinds.push_back(
          fmt::format("{} {} {}", grouped(count), count == 1 ? "is" : "are", to_string(condition)));
  }
  std::string text;
  if (judged == 1) {
    text = fmt::format("The one element that could be judged {}.",
                       faulty == 0 ? "is in place" : kinds[0].substr(2));
  } else if (faulty == 0) {
    text = fmt::format("All {} elements that could be judged are in place.", grouped(judged));
  } else {
    text = fmt::format("{} of the {} elements that could be judged {} attention: {}.",
                       grouped(faulty), grouped(judged), faulty == 1 ? "needs" : "need",
                       listed_in_prose(std::move(kinds)));
  }
  if (unseen == 0) return text;
  return text + fmt::format(" The scan shows too little of {} more.", grouped(unseen));
}

}  // namespace

std::string describe_finding(const Element& element, const AsBuilt& built) {
  const std::string label = label_of(element);
  if (built.condition == Condition::in_place) return label + " is in place";
  if (built.condition == Condition::missing)
    return label +
           (is_a(element.ifc_class, "IfcDoor") ? " is missing, or stands open" : " is missing");
  if (built.condition == Condition::not_seen) return label + " was not seen";
  std::vector<std::string> clauses = move_in_words(element, built);
  const std::string off = "up to " + in_millimetres(built.deviation) + " off";
  if (built.condition == Condition::deformed) {
    clauses.push_back(built.deviation > built.tolerance ? "is out of shape, with its surface " + off
                                                        : "is out of shape or partly absent");
  }
  if (clauses.empty()) clauses.push_back("is " + off);
  return label + ' ' + listed_in_prose(std::move(clauses));
}

std::string describe_defect(const Report& report, const Defect& defect) {
  const Element& element = report.scene().elements()[defect.elements[0]];
  const AsBuilt& built = current_inspection(report).elements[defect.elements[0]];
  const std::size_t count = defect.elements.size();
  if (defect.moves_with_scan) {
    return (count == 1 ? label_of(element) + " is" : grouped(count) + " elements are") +
           " off only as the scan as a whole is";
  }
  if (count == 1) return describe_finding(element, built);
  if (built.condition != Condition::missing) {
    return fmt::format("{}, and {} with it", describe_finding(element, built),
                       count == 2 ? "another element" : grouped(count - 1) + " more elements");
  }
  const std::string storey = storey_label(element);
  return fmt::format("{} of class {}{} are missing{}", grouped(count) + " elements",
                     element.ifc_class, storey.empty() ? "" : " in " + storey,
                     is_a(element.ifc_class, "IfcDoor") ? ", or stand open" : "");
}

std::string defect_details(const Report& report, const Defect& defect) {
  const Element& element = report.scene().elements()[defect.elements[0]];
  const AsBuilt& built = current_inspection(report).elements[defect.elements[0]];
  std::vector<std::string> names{element.ifc_class, element.id, storey_label(element)};
  std::erase(names, "");
  std::string text = names.empty() ? "" : joined(names, ", ") + ". ";
  if (defect.elements.size() > 1)
    text = fmt::format("The gravest is {}: {}", label_of(element), text);
  text += fmt::format("It is {}, since {}.", to_string(built.condition), built.reason);
  if (built.condition == Condition::missing) return text;
  text += fmt::format(
      " Its {} points are up to {} from the design, where {:g} mm are allowed. The shift is good "
      "to ±{}.",
      grouped(built.points), in_millimetres(built.deviation), 1000 * built.tolerance,
      in_millimetres(built.uncertainty));
  std::vector<std::string> ways;
  for (const glm::dvec3& way : built.loose) {
    const glm::dvec2 level{way};
    ways.push_back(std::abs(way.z) > glm::length(level)
                       ? "up or down"
                       : fmt::format("{} or {}", compass_point(level), compass_point(-level)));
  }
  if (ways.empty()) return text;
  return text + " The scan cannot show a shift " + joined(ways, ", nor ") + '.';
}

std::vector<std::string> opening(const Report& report) {
  const Analysis& analysis = Analysis::of(report);
  const auto& [scan, progress, by_class, by_storey, defects, resolved] = analysis.summary;
  std::vector<std::string> lines;
  if (scan.spacing > 0) {
    lines.push_back(fmt::format(
        "The scan has a point about every {}, {}, and {} station{}.", in_millimetres(scan.spacing),
        analysis.surfels.patches().empty() ? "too few to show its noise"
                                           : in_millimetres(scan.noise) + " of noise",
        scan.stations == 0 ? "no known" : grouped(scan.stations), scan.stations == 1 ? "" : "s"));
  }
  if (const std::size_t shown = progress.built + progress.missing; shown > 0) {
    lines.push_back(fmt::format("Of the elements that it shows, {} % are built.",
                                100 * progress.built / shown));
  }
  lines.push_back(conclusion(analysis.inspection));
  if (ReportState::of(report).earlier) {
    const auto added = std::ranges::count(defects, true, &Defect::is_new);
    lines.push_back(fmt::format(
        "Since the earlier report, {} new, and {} now in place.",
        added == 1 ? "1 finding is" : grouped(added) + " findings are",
        resolved.size() == 1 ? "1 element is" : grouped(resolved.size()) + " elements are"));
  }
  return lines;
}

}  // namespace ifcsdf::report
