#include "report/clashes/clash_changes.h"

#include <algorithm>
#include <map>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "ifc/facts/source_file.h"
#include "points/element_table.h"
#include "report/prose.h"
#include "scene/element_queries.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

using PairOfIds = std::pair<std::string, std::string>;

PairOfIds unordered_pair(const std::string& a, const std::string& b) {
  return {std::min(a, b), std::max(a, b)};
}

std::string without_folder(const std::string& path) {
  return std::filesystem::path{path}.filename().string();
}

/// Judges the earlier pairs that are not listed now.
class Recheck {
 public:
  Recheck(const Scene& scene, const EarlierClashes& earlier, const ClashOptions& search)
      : scene_{unfused(scene)},
        search_{.clearance = search.clearance,
                .tolerance = search.tolerance,
                .touching = search.touching} {
    for (std::int32_t i = 0; i < std::ssize(scene_.elements()); ++i)
      elements_.emplace(lasting_id(scene_, i), i);
    find_loaded_files(earlier);
  }

  [[nodiscard]] bool is_resolved(const EarlierClash& then) {
    const std::vector<std::int32_t> a = elements_with(then.sides[0].id);
    const std::vector<std::int32_t> b = elements_with(then.sides[1].id);
    if (a.empty() || b.empty())
      return (a.empty() && is_deleted(then.sides[0])) || (b.empty() && is_deleted(then.sides[1]));
    if (a == b && a.size() == 1)  // One of two copies is left.
      return is_loaded(then.sides[0]) && is_loaded(then.sides[1]);
    return std::ranges::all_of(a, [&](std::int32_t one) {
      return std::ranges::all_of(
          b, [&](std::int32_t other) { return one == other || is_mended(then, one, other); });
    });
  }

 private:
  /// A file keeps its name, or some of its elements, from one revision to the next. Failing both,
  /// files that are new stand for those that are gone, if there are enough of them.
  void find_loaded_files(const EarlierClashes& earlier) {
    std::set<std::string> unmatched;
    for (const Element& element : scene_.elements()) unmatched.insert(points::file_name(element));
    const auto match = [&](const std::string& then, const std::string& now) {
      loaded_files_.insert(then);
      unmatched.erase(now);
    };
    for (const std::string& then : earlier.files) {
      const auto is_same = [&](const std::string& now) {
        return without_folder(now) == without_folder(then);
      };
      const auto now = std::ranges::find_if(unmatched, is_same);
      if (now != unmatched.end()) match(then, std::string{*now});
    }
    for (const EarlierClash& pair : earlier.pairs) {
      for (const EarlierClash::Side& side : pair.sides) {
        for (const std::int32_t index : elements_with(side.id)) {
          const std::string now = points::file_name(scene_.elements()[index]);
          if (!is_loaded(side) && unmatched.contains(now)) match(side.file, now);
        }
      }
    }
    if (loaded_files_.size() + unmatched.size() >= earlier.files.size())
      loaded_files_ = earlier.files;
  }

  [[nodiscard]] bool is_loaded(const EarlierClash::Side& side) const {
    return loaded_files_.contains(side.file);
  }

  [[nodiscard]] std::vector<std::int32_t> elements_with(const std::string& id) const {
    std::vector<std::int32_t> found;
    for (auto [next, end] = elements_.equal_range(id); next != end; ++next)
      found.push_back(next->second);
    return found;
  }

  /// And not just left out by a filter.
  [[nodiscard]] bool is_deleted(const EarlierClash::Side& side) {
    if (!is_loaded(side)) return false;
    if (!ids_in_files_) ids_in_files_ = read_ids();
    return !ids_in_files_->contains(side.id);
  }

  [[nodiscard]] std::set<std::string> read_ids() const {
    std::set<const SourceFile*> files;
    std::set<std::string> ids;
    for (const Element& element : scene_.elements()) {
      if (!element.provenance || !files.insert(element.provenance->file.get()).second) continue;
      const ifc::Document& document = element.provenance->file->facts().document();
      for (const ifc::Entity& product : document.all(ifc::Class::IfcProduct)) {
        for (const KeyValue& id : ifc::attribute_values(product, "GlobalId"))
          ids.insert(value_text(id));
      }
    }
    return ids;
  }

  [[nodiscard]] bool is_mended(const EarlierClash& then, std::int32_t a, std::int32_t b) const {
    const Scene pair = scene_.subset({a, b});
    if (!pair.clashes(search_).empty()) return false;
    const auto lacks_body = [](const Element& element) {
      return element.status >= Status::partial;
    };
    const Scene built = pair.updated();
    if (std::ranges::any_of(built.elements(), lacks_body)) return false;
    // Sheets that cross have no depth, so their distance shows no change.
    constexpr double accuracy = 2 * tolerance::depth_search;
    return (then.kind >= ClashKind::overlap && then.distance > -accuracy) ||
           pair.distance(0, 1).distance > then.distance + accuracy;
  }

  Scene scene_;
  ClashOptions search_;
  std::multimap<std::string, std::int32_t> elements_;  ///< By their ids.
  std::set<std::string> loaded_files_;  ///< The earlier files of which the scene has a revision.
  std::optional<std::set<std::string>> ids_in_files_;
};

}  // namespace

std::vector<std::optional<std::size_t>> match_clashes(const Scene& scene,
                                                      std::span<const Clash> clashes,
                                                      const EarlierClashes& earlier) {
  std::multimap<PairOfIds, std::size_t> unmatched;
  for (std::size_t i = 0; i < earlier.pairs.size(); ++i) {
    const auto& [a, b] = earlier.pairs[i].sides;
    unmatched.emplace(unordered_pair(a.id, b.id), i);
  }
  std::vector<std::optional<std::size_t>> matches(clashes.size());
  for (std::size_t i = 0; i < clashes.size(); ++i) {
    const PairOfIds ids =
        unordered_pair(lasting_id(scene, clashes[i].a), lasting_id(scene, clashes[i].b));
    const auto found = unmatched.lower_bound(ids);
    if (found == unmatched.end() || found->first != ids) continue;
    if (earlier.pairs[found->second].kind != ClashKind::touch ||
        clashes[i].kind < ClashKind::overlap)
      matches[i] = found->second;
    unmatched.erase(found);
  }
  return matches;
}

ClashChanges compare_clashes(const Scene& scene, std::span<const Clash> clashes,
                             const EarlierClashes& earlier, const ClashOptions& search) {
  ClashChanges changes;
  for (const std::optional<std::size_t>& match : match_clashes(scene, clashes, earlier))
    changes.earlier.push_back(match ? std::optional{earlier.pairs[*match]} : std::nullopt);
  std::set<PairOfIds> listed;
  for (const Clash& clash : clashes) {
    listed.insert(unordered_pair(lasting_id(scene, clash.a), lasting_id(scene, clash.b)));
  }
  Recheck recheck{scene, earlier, search};
  for (const EarlierClash& pair : earlier.pairs) {
    poll_interrupt();
    if (listed.contains(unordered_pair(pair.sides[0].id, pair.sides[1].id))) continue;
    (recheck.is_resolved(pair) ? changes.resolved : changes.not_checked).push_back(pair);
  }
  return changes;
}

}  // namespace ifcsdf::report
