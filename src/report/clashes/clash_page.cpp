#include "report/clashes/clash_page.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "report/clashes/clash_matrix.h"
#include "report/clashes/clash_picture.h"
#include "report/clashes/clash_storeys.h"
#include "report/clashes/clash_wording.h"
#include "report/markup.h"
#include "report/plan.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

constexpr std::string_view clash_template =
#include "clashes/clash_page.html.inc"
    ;

// The most of each that the page shows, so that it is quick to make and to send.
constexpr std::size_t max_headlines = 8;
constexpr std::size_t max_unfolded_lines = 5;
constexpr std::size_t max_cards = 1000;
constexpr std::size_t max_rows = 20'000;
constexpr std::size_t max_related_rows = 200;  ///< For each file and relation.

glm::dvec3 kind_colour(ClashKind kind) {
  return std::array<glm::dvec3, 4>{
      {{0.42, 0.46, 0.5}, {0.85, 0.52, 0.05}, overlap_colour, {0.5, 0.25, 0.7}}}
      .at(static_cast<std::size_t>(kind));
}

/// Both are HTML.
std::string folded(const std::string& summary, const std::string& content, bool is_open = false) {
  return fmt::format("<details{}><summary>{}</summary>{}</details>\n", is_open ? " open" : "",
                     summary, content);
}

class ClashPage {
 public:
  explicit ClashPage(ClashReview& review)
      : close_ups_{review.close_ups()},
        review_{review},
        storeys_{storeys_of_clashes(review.scene, review.clashes)} {}

  [[nodiscard]] std::string html() {
    add_warnings();
    add_summary();
    add_plans();
    add_cards();
    add_changes();
    add_related();
    add_rows();
    return framed_page(review_.options.title, fill_template(clash_template, parts_));
  }

 private:
  [[nodiscard]] const Element& element(std::int32_t index) const {
    return review_.scene.elements()[index];
  }

  [[nodiscard]] const Clash& worst_of(std::size_t group) const {
    return review_.clashes[review_.groups[group].clashes[0]];
  }

  [[nodiscard]] std::string storey(std::size_t index) const {
    const Clash& clash = review_.clashes[index];
    const std::optional<Storey>& found = storeys_[index];
    return escaped(
        found ? found->name
              : storey_label(element(element(clash.a).storey.empty() ? clash.b : clash.a)));
  }

  [[nodiscard]] std::string in_storey(std::size_t index) const {
    const std::string name = storey(index);
    return name.empty() ? "" : "Storey: " + name + '.';
  }

  [[nodiscard]] std::string badge(std::size_t group) const {
    return fmt::format(R"(<span class="number" data-condition="{}">{}</span>)",
                       to_string(worst_of(group).kind), group + 1);
  }

  [[nodiscard]] std::string_view new_mark(std::span<const std::size_t> clashes) const {
    const std::size_t added = review_.count_new(clashes);
    return added == 0 ? "" : added == clashes.size() ? "<em>New:</em> " : "<em>Partly new:</em> ";
  }

  void warn(const std::string& text) {
    parts_["warnings"] += fmt::format("<p class=\"warning\">{}</p>\n", escaped(text));
  }

  void add_warnings() {
    parts_["warnings"] = "";
    for (const std::string& warning : review_.distant_files) warn("The file " + warning);
    const auto lacking = std::ranges::count_if(review_.scene.elements(), [](const Element& each) {
      return each.status >= Status::partial;
    });
    if (lacking == 0) return;
    warn(
        fmt::format("Some or all of the body is missing from {} of the elements, so clashes with "
                    "those may be missed.",
                    grouped(lacking)));
  }

  void add_summary() {
    const std::vector<ClashGroup>& groups = review_.groups;
    parts_["conclusion"] = escaped(clash_conclusion(review_));
    parts_["search"] = escaped(describe_search(review_));
    std::string& actions = parts_["actions"];
    for (std::size_t i = 0; i < std::min(groups.size(), max_headlines); ++i) {
      actions +=
          fmt::format(R"(<li>{}{}<a href="#finding-{}">{}.</a> <small>{}</small>)", badge(i),
                      new_mark(groups[i].clashes), i + 1,
                      escaped(describe_group(review_, groups[i])), in_storey(groups[i].clashes[0]));
    }
    if (groups.size() > max_headlines) {
      actions += fmt::format("<li><small>And {} more, below.</small>",
                             grouped(groups.size() - max_headlines));
    }
    parts_["options"] = "";
    for (const ClashKind kind : clash_kinds) {
      parts_["colours"] += fmt::format(R"([data-condition="{}"] {{ --colour: {}; }} )",
                                       to_string(kind), css(kind_colour(kind)));
      if (std::ranges::count(review_.clashes, kind, &Clash::kind) > 0)
        parts_["options"] += fmt::format("<option>{}", to_string(kind));
    }
    const bool has_files = review_.files.size() > 1;
    std::string& files = parts_["files"];
    for (const auto& [path, name] : review_.files) files += "<li>" + escaped(name);
    parts_["files_hidden"] = hidden_if(!has_files);
    parts_["matrix_title"] = has_files ? "File against file" : "Class against class";
    parts_["matrix"] = clash_matrix(review_);
    parts_["matrix_hidden"] = hidden_if(review_.clashes.empty());
    parts_["findings_hidden"] = hidden_if(groups.empty());
  }

  void add_plans() {
    std::vector<PlanMark> marks;
    for (std::size_t i = 0; i < close_ups_.size(); ++i) {
      const Clash& clash = worst_of(i);
      const std::optional<Storey>& where = storeys_[review_.groups[i].clashes[0]];
      const std::int32_t moving = review_.groups[i].counterparts[0].moving;
      marks.push_back(
          {i + 1, where || !element(moving).storey.empty() ? moving : clash.a + clash.b - moving,
           (clash.point_a + clash.point_b) / 2.0, kind_colour(clash.kind),
           describe_group(review_, review_.groups[i]), where});
    }
    const Plans plans = draw_plans(review_.scene, marks, review_.options.progress);
    parts_["plans"] = plans.html;
    parts_["plans_note"] =
        plans.marked == review_.groups.size()
            ? "Each cause is marked at its worst clash."
            : fmt::format("The plans mark {} of the worst causes.", plans.marked);
  }

  [[nodiscard]] std::string lines_of(const ClashGroup& group) const {
    std::array<std::string, 2> lines;  // Those that show, and those that are folded.
    for (std::size_t i = 0; i < group.counterparts.size(); ++i) {
      const std::vector<std::size_t>& pairs = group.counterparts[i].clashes;
      const Clash& clash = review_.clashes[pairs[0]];
      lines.at(i < max_unfolded_lines ? 0 : 1) += fmt::format(
          "<li>{}{}.<small>{} {}{}</small>", new_mark(pairs),
          escaped(describe_clash(review_, group.counterparts[i])), in_storey(pairs[0]),
          escaped(clash_details(review_.scene, clash)),
          pairs.size() == 1 ? ""
                            : fmt::format(" It is the worst of {} pairs of parts.", pairs.size()));
    }
    return fmt::format(
        "<div><ul>{}</ul>{}</div>", lines[0],
        lines[1].empty() ? ""
                         : folded(grouped(group.counterparts.size() - max_unfolded_lines) + " more",
                                  "<ul>" + lines[1] + "</ul>"));
  }

  void add_cards() {
    const std::vector<ClashGroup>& groups = review_.groups;
    std::string& cards = parts_["findings"];
    for (std::size_t i = 0; i < std::min(groups.size(), max_cards); ++i) {
      cards += fmt::format(
          R"(<figure id="finding-{}"><figcaption>{}{}<b>{}</b> clashes with {}.<small>{}</small></figcaption>)"
          "{}{}</figure>\n",
          i + 1, badge(i), new_mark(groups[i].clashes),
          escaped(describe_product(review_, groups[i].cause)),
          counted(groups[i].counterparts.size(), "element"), escaped(groups[i].cause.id),
          i < close_ups_.size()
              ? fmt::format(R"(<img alt="Close-up" src="{}">)", data_url(close_ups_[i]))
              : "",
          lines_of(groups[i]));
    }
    std::string& note = parts_["findings_note"];
    if (close_ups_.size() < groups.size())
      note = fmt::format("The worst {} have a picture.", close_ups_.size());
    if (groups.size() > max_cards)
      note += fmt::format(" Those after the first {} are only in the table.", grouped(max_cards));
  }

  void add_changes() {
    parts_["changes_hidden"] = hidden_if(!review_.changes);
    parts_["since_head"] = review_.changes ? "<th data-text><button>Since</button>" : "";
    std::string& html = parts_["changes"];
    if (!review_.changes) return;
    const auto add = [&](std::span<const EarlierClash> pairs, std::string_view what, auto is_wanted,
                         bool is_open) {
      std::size_t count = 0;
      std::string list;
      for (const EarlierClash& pair : pairs) {
        if (is_wanted(pair) && ++count <= max_cards)
          list += "<li>" + escaped(describe_earlier(pair));
      }
      if (count > max_cards) list += "<li>A JSON report has the rest.";
      if (count > 0)
        html +=
            folded(fmt::format("{}: {}", what, grouped(count)), "<ul>" + list + "</ul>", is_open);
    };
    const ClashChanges& changes = *review_.changes;
    add(changes.resolved, "Clashes that are resolved", std::not_fn(&EarlierClash::is_related),
        true);
    add(changes.resolved, "Related pairs that are resolved", std::mem_fn(&EarlierClash::is_related),
        false);
    add(
        changes.not_checked, "Pairs that this search did not check",
        [](const EarlierClash&) { return true; }, false);
    if (html.empty()) html = "<p>Nothing is resolved.</p>";
  }

  /// The move, the distance and both elements.
  [[nodiscard]] std::string cells_of(std::size_t index) const {
    const Clash& clash = review_.clashes[index];
    std::string cells =
        number_cell(glm::length(clash.move), 1000, 1) + number_cell(clash.distance, 1000, 1);
    if (clash.lower_bound != clash.distance) cells += " <small>or less</small>";
    for (const std::int32_t side : {clash.a, clash.b}) {
      cells += fmt::format(R"(<td class="text">{} <small>{}</small><td class="id">{}<br> {})",
                           name_and_status(element(side)), escaped(element(side).ifc_class),
                           escaped(review_.file_of(side)), escaped(element(side).id));
    }
    cells += R"(<td class="text">)" + storey(index);
    return review_.changes ? fmt::format("{}<td>{}", cells, review_.since(index)) : cells;
  }

  void add_related() {
    std::map<std::pair<std::string, ClashRelation>, std::vector<std::size_t>> sets;
    for (std::size_t i = 0; i < review_.clashes.size(); ++i) {
      const Clash& clash = review_.clashes[i];
      if (clash.relation != ClashRelation::none)
        sets[{review_.file_of(clash.a), clash.relation}].push_back(i);
    }
    std::string& html = parts_["related"];
    parts_["related_hidden"] = hidden_if(sets.empty());
    for (auto& [key, pairs] : sets) {
      std::ranges::stable_sort(pairs, std::greater{}, [&](std::size_t i) {
        const Clash& clash = review_.clashes[i];
        return std::tuple{review_.is_new(i), clash.kind == ClashKind::duplicate,
                          glm::length(clash.move)};
      });
      std::string table =
          "<table><thead><tr><th>Kind<th>Move, mm<th>Distance, mm<th data-text colspan=2>Element"
          "<th data-text colspan=2>Other element<th data-text>Storey<tbody>\n";
      for (std::size_t i = 0; i < std::min(pairs.size(), max_related_rows); ++i)
        table += fmt::format("<tr><td>{}{}\n", to_string(review_.clashes[pairs[i]].kind),
                             cells_of(pairs[i]));
      table += "</table>";
      if (pairs.size() > max_related_rows)
        table +=
            fmt::format("<p>These are the worst {}. A CSV report has all.</p>", max_related_rows);
      const auto duplicates = std::ranges::count(
          pairs, ClashKind::duplicate, [&](std::size_t i) { return review_.clashes[i].kind; });
      const std::size_t added = review_.count_new(pairs);
      html +=
          folded(fmt::format("{}: {} {}{}{}", escaped(key.first), counted(pairs.size(), "pair"),
                             describe_relation(key.second),
                             duplicates == 0 ? "" : ", with " + counted(duplicates, "duplicate"),
                             added == 0 ? "" : " <em>(" + grouped(added) + " new)</em>"),
                 R"(<div class="scrolls">)" + table + "</div>");
    }
  }

  void add_rows() {
    std::string& rows = parts_["rows"];
    std::size_t count = 0;
    for (std::size_t group = 0; group < review_.groups.size(); ++group) {
      for (const std::size_t index : review_.groups[group].clashes) {
        if (++count > max_rows) continue;
        rows += fmt::format(
            R"(<tr data-condition="{0}"><td data-value="{1}"><a href="#finding-{2}">{3}</a>{0}{4})"
            "\n",
            to_string(review_.clashes[index].kind), review_.clashes.size() - count + 1, group + 1,
            badge(group), cells_of(index));
      }
    }
    if (count > max_rows) {
      warn(fmt::format("The table has the worst {} pairs. A CSV report has all {}.",
                       grouped(max_rows), grouped(count)));
    }
  }

  const std::vector<std::vector<std::uint8_t>>& close_ups_;
  const ClashReview& review_;
  std::vector<std::optional<Storey>> storeys_;  ///< Of each clash.
  Placeholders parts_;
};

}  // namespace

std::string clash_page(ClashReview& review) { return ClashPage{review}.html(); }

}  // namespace ifcsdf::report
