#include "report/clashes/clash_review.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/rounds.h"
#include "ifc/places/distant_files.h"
#include "ifcsdf/error.h"
#include "points/element_table.h"
#include "report/clashes/clash_picture.h"
#include "scene/element_queries.h"
#include "scene/usable_range.h"

namespace ifcsdf::report {
namespace {

Scene checked_scene(const Scene& scene, std::span<const Clash> clashes) {
  check_clashes(scene, clashes);
  return unfused(scene).updated();
}

std::vector<std::optional<std::size_t>> group_of_each(std::span<const ClashGroup> groups,
                                                      std::size_t count) {
  std::vector<std::optional<std::size_t>> numbers(count);
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (const std::size_t clash : groups[group].clashes) numbers[clash] = group;
  }
  return numbers;
}

std::map<std::string, std::string> names_of_files(const Scene& scene) {
  std::map<std::string, std::string> names;
  std::multiset<std::string> taken;
  for (const Element& element : scene.elements()) {
    const auto [file, is_first] = names.try_emplace(points::file_name(element));
    if (is_first && element.file) taken.insert(file->second = element.file->filename().string());
  }
  for (auto& [path, name] : names) {
    if (taken.count(name) > 1) name = path;
  }
  return names;
}

}  // namespace

void check_clashes(const Scene& scene, std::span<const Clash> clashes) {
  for (const Clash& clash : clashes) {
    if (count_parts(scene, clash.a).all == 0 || count_parts(scene, clash.b).all == 0 ||
        !is_usable(clash.point_a) || !is_usable(clash.point_b) || !is_usable(clash.move) ||
        !std::isfinite(clash.distance)) {
      throw Error{fmt::format("the clash of {} and {} is not of this scene", clash.a, clash.b)};
    }
  }
}

ClashReview::ClashReview(const Scene& searched, std::span<const Clash> listed,
                         ClashReportOptions given, const std::optional<EarlierClashes>& earlier)
    : scene{checked_scene(searched, listed)},
      clashes{listed},
      options{std::move(given)},
      fields{points::read_fields(scene, options.fields, {})},
      groups{group_clashes(scene, clashes)},
      group_of{group_of_each(groups, clashes.size())},
      files{names_of_files(scene)},
      distant_files{ifc::distant_files(scene.elements())},
      changes{earlier ? std::optional{compare_clashes(scene, clashes, *earlier,
                                                      options.search.value_or(ClashOptions{}))}
                      : std::nullopt} {}

std::size_t ClashReview::count_new(std::span<const std::size_t> some) const {
  return std::ranges::count_if(some, [&](std::size_t clash) { return is_new(clash); });
}

std::string_view ClashReview::since(std::size_t clash) const {
  return !changes ? "" : is_new(clash) ? "new" : "open";
}

const std::string& ClashReview::file_of(std::int32_t element) const {
  return files.at(points::file_name(scene.elements()[element]));
}

const std::vector<std::vector<std::uint8_t>>& ClashReview::close_ups() {
  if (!close_ups_.empty()) return close_ups_;
  std::vector<std::vector<std::uint8_t>> drawn(std::min(groups.size(), max_close_ups));
  in_rounds(drawn.size(), 4, options.progress, [&](std::size_t i) {
    drawn[i] = ClashView{scene, clashes[groups[i].clashes[0]], groups[i].counterparts[0].moving}
                   .draw()
                   .png();
  });
  return close_ups_ = std::move(drawn);
}

}  // namespace ifcsdf::report
