#include "report/clashes/clash_wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/words.h"
#include "report/prose.h"

namespace ifcsdf::report {
namespace {

/// In metres. A smaller part of a move would be printed as zero.
constexpr double least_told_move = 5e-5;

/// A component of a move that is less than this share of its length is not told.
constexpr double least_told_share = 0.01;

std::string name_in_full(std::string_view name, std::string_view id, std::string_view ifc_class,
                         const std::string& file) {
  std::string text{ifc_class.empty() ? "Element" : ifc_class};
  if (!stripped(name).empty()) {
    text += fmt::format(" “{}”", name);
  } else if (!id.empty()) {
    text += fmt::format(" {}", id);
  }
  return file.empty() ? text : fmt::format("{} ({})", text, file);
}

/// Rounded up, so that the move which is told frees the pair.
std::string move_in_millimetres(double metres) {
  const double unit = std::abs(metres) < 0.0029 ? 1e-4 : 1e-3;
  return in_millimetres(unit *
                        std::max(1.0, std::ceil((std::abs(metres) - least_told_move) / unit)));
}

std::string instruction(const std::string& subject, glm::dvec3 move) {
  const double least = std::max(least_told_move, least_told_share * glm::length(move));
  std::vector<std::string> ways;
  for (int axis = 0; axis < 3; ++axis) {
    constexpr std::array words{"west", "east", "south", "north", "down", "up"};
    if (std::abs(move[axis]) < least) continue;
    ways.push_back(fmt::format("{} {}", move_in_millimetres(move[axis]),
                               words.at(2 * axis + (move[axis] > 0 ? 1 : 0))));
  }
  if (ways.size() == 1 && std::abs(move.z) >= least) {
    return fmt::format("{} {} by {}", move.z > 0 ? "Lift" : "Lower", subject,
                       move_in_millimetres(move.z));
  }
  return ways.empty() ? "" : fmt::format("Move {} {}", subject, listed_in_prose(ways));
}

/// "2 overlaps and 1 gap below the clearance"
std::string count_kinds(const ClashReview& review) {
  std::vector<std::string> parts;
  for (const ClashKind kind : clash_kinds) {
    const auto count = std::ranges::count_if(review.clashes, [&](const Clash& clash) {
      return clash.kind == kind && clash.relation == ClashRelation::none;
    });
    if (count == 0) continue;
    parts.push_back(counted(count, to_string(kind)) +
                    (kind == ClashKind::gap ? " below the clearance" : ""));
  }
  return listed_in_prose(parts);
}

std::string count_relations(const ClashReview& review) {
  std::vector<std::string> parts;
  using enum ClashRelation;
  for (const ClashRelation relation : {whole, connected, file}) {
    const auto count = std::ranges::count(review.clashes, relation, &Clash::relation);
    if (count == 0) continue;
    parts.push_back(fmt::format("{} {}", parts.empty() ? counted(count, "pair") : grouped(count),
                                describe_relation(relation)));
  }
  return listed_in_prose(parts);
}

std::string_view is_or_are(std::string_view count) {
  return count.starts_with("1 ") ? "is" : "are";
}

std::string describe_changes(const ClashChanges& changes, std::span<const Clash> clashes) {
  std::array<std::size_t, 2> added{};  // Of unrelated pairs, and of related ones.
  for (std::size_t i = 0; i < clashes.size(); ++i) {
    if (!changes.earlier[i]) ++added.at(clashes[i].relation == ClashRelation::none ? 0 : 1);
  }
  const auto mended = static_cast<std::size_t>(
      std::ranges::count(changes.resolved, false, &EarlierClash::is_related));
  const std::string news = counted(added[0], "clash");
  std::string text = fmt::format(" Since the earlier report, {} {} new and {} resolved.", news,
                                 is_or_are(news), grouped(mended));
  if (added[1] > 0 || mended < changes.resolved.size()) {
    const std::string related = counted(added[1], "related pair");
    text += fmt::format(" Besides, {} {} new and {} resolved.", related, is_or_are(related),
                        grouped(changes.resolved.size() - mended));
  }
  if (!changes.not_checked.empty()) {
    text += fmt::format(" This search did not check {} of the earlier report.",
                        counted(changes.not_checked.size(), "pair"));
  }
  return text;
}

}  // namespace

std::string describe_product(const ClashReview& review, const Product& product) {
  return name_in_full(product.name, product.id, product.ifc_class, review.file_of(product.element));
}

std::string describe_clash(const ClashReview& review, const ClashGroup::Counterpart& counterpart) {
  const Clash& clash = review.clashes[counterpart.clashes[0]];
  const auto describe = [&](std::int32_t index) {
    const Product whole = product_of(review.scene, index);
    const Element& part = review.scene.elements()[index];
    std::string text = describe_product(review, whole);
    if (whole.id == lasting_id(review.scene, index)) return text;
    if (stripped(part.name).empty() || part.name == whole.name) return "a part of " + text;
    return fmt::format("the part “{}” of {}", part.name, text);
  };
  const bool a_moves = counterpart.moving == clash.a;
  const std::int32_t other = a_moves ? clash.b : clash.a;
  std::string moving = describe(counterpart.moving);
  std::string staying = describe(other);
  if (moving == staying) {
    moving += ' ' + lasting_id(review.scene, counterpart.moving);
    staying += ' ' + lasting_id(review.scene, other);
  }
  if (clash.kind == ClashKind::duplicate)
    return fmt::format("Delete {} or {}, which are the same solid in the same place", moving,
                       staying);
  std::string both = moving + " and " + staying;
  both[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(both[0])));
  if (clash.kind == ClashKind::touch) return both + " touch";
  if (clash.kind == ClashKind::gap) {
    return fmt::format("{} are {}{} apart", both,
                       clash.lower_bound == clash.distance ? "" : "at most ",
                       in_millimetres(clash.distance));
  }
  const std::string action = instruction(moving, a_moves ? clash.move : -clash.move);
  if (clash.distance > 0 || action.empty())
    return both +
           (clash.distance >= 0 ? " may overlap" : " overlap by " + in_millimetres(clash.distance));
  return fmt::format("{} to clear {}", action, staying);
}

std::string describe_group(const ClashReview& review, const ClashGroup& group) {
  if (group.counterparts.size() == 1) return describe_clash(review, group.counterparts[0]);
  std::vector<std::string> places;
  for (const ClashGroup::Counterpart& other : group.counterparts) {
    const std::string& place =
        review.files.size() > 1 ? review.file_of(other.product.element) : other.product.ifc_class;
    if (!place.empty() && std::ranges::count(places, place) == 0) places.push_back(place);
  }
  const double move = glm::length(review.clashes[group.clashes[0]].move);
  return fmt::format("{} clashes with {}{}{}", describe_product(review, group.cause),
                     counted(group.counterparts.size(), "element"),
                     places.empty() ? "" : " (" + first_few(places) + ')',
                     move == 0 ? "" : ", and the longest move is " + move_in_millimetres(move));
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

std::string describe_earlier(const EarlierClash& pair) {
  const auto describe = [](const EarlierClash::Side& side) {
    return name_in_full(side.name, side.id, side.ifc_class,
                        std::filesystem::path{side.file}.filename().string());
  };
  return describe(pair.sides[0]) + " and " + describe(pair.sides[1]);
}

std::string_view describe_relation(ClashRelation relation) {
  return std::array{"", "within one whole", "of connected elements", "within one file"}.at(
      static_cast<std::size_t>(relation));
}

std::string describe_search(const ClashReview& review) {
  const std::size_t count = review.scene.elements().size();
  std::string text = fmt::format("The model has {}.", counted(count, "element"));
  if (!review.options.search) return text;
  const ClashOptions& search = *review.options.search;
  if (search.between || search.against) {
    const auto some = [](const std::optional<std::vector<std::int32_t>>& chosen) {
      return chosen ? grouped(chosen->size()) : "all";
    };
    text += fmt::format(" The search held {} of them against {}.", some(search.between),
                        some(search.against));
  }
  text += fmt::format(
      " The clearance is {:g} mm. A gap or an overlap of up to {:g} mm is a touch, which is "
      "{}listed.",
      1000 * search.clearance, 1000 * search.tolerance, search.touching ? "" : "not ");
  std::vector<std::string> ignored;
  using enum ClashRelation;
  for (const ClashRelation relation : {whole, connected, file}) {
    if (std::ranges::count(search.ignore, relation) > 0)
      ignored.emplace_back(describe_relation(relation));
  }
  return ignored.empty()
             ? text
             : fmt::format("{} Pairs {} were not checked.", text, listed_in_prose(ignored));
}

std::string clash_conclusion(const ClashReview& review) {
  const std::string kinds = count_kinds(review);
  const std::string relations = count_relations(review);
  const bool has_files = review.files.size() > 1;
  std::string text;
  if (!review.distant_files.empty())
    text = "The files lie too far apart to clash, so this check is not valid.";
  if (!kinds.empty()) {
    text += fmt::format(" {} {} {}, from {}.", has_files ? "Between files, there" : "There",
                        is_or_are(kinds), kinds, counted(review.groups.size(), "cause"));
  } else if (review.distant_files.empty()) {
    text += relations.empty() ? "No pair of elements clashes."
            : has_files       ? "Nothing clashes between files."
                              : "No unrelated elements clash.";
  }
  if (!relations.empty()) {
    const auto duplicates = std::ranges::count_if(review.clashes, [](const Clash& clash) {
      return clash.kind == ClashKind::duplicate && clash.relation != ClashRelation::none;
    });
    text +=
        fmt::format(" There {} {}{}{}.", is_or_are(relations), kinds.empty() ? "" : "also ",
                    relations, duplicates == 0 ? "" : ", with " + counted(duplicates, "duplicate"));
  }
  if (review.changes) text += describe_changes(*review.changes, review.clashes);
  return std::string{stripped(text)};
}

}  // namespace ifcsdf::report
