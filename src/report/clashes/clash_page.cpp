#include "report/clashes/clash_page.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "points/element_table.h"
#include "report/clashes/clash_picture.h"
#include "report/clashes/clash_wording.h"
#include "report/markup.h"
#include "report/plan.h"
#include "report/prose.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

constexpr std::string_view clash_template =
#include "clashes/clash_page.html.inc"
    ;

// The most of each that the page shows, so that it is quick to make and to send.
constexpr std::size_t max_headlines = 8;
constexpr std::size_t max_pictures = 60;
constexpr std::size_t max_rows = 20'000;

glm::dvec3 kind_colour(ClashKind kind) {
  return std::array<glm::dvec3, 4>{
      {{0.42, 0.46, 0.5}, {0.85, 0.52, 0.05}, overlap_colour, {0.5, 0.25, 0.7}}}
      .at(static_cast<std::size_t>(kind));
}

class ClashPage {
 public:
  ClashPage(const Scene& scene, std::span<const Clash> clashes, const ClashReportOptions& options)
      : scene_{scene},
        clashes_{clashes},
        pictured_{std::min(clashes.size(), max_pictures)},
        options_{options},
        counts_(scene.elements().size()) {
    for (const Clash& clash : clashes) {
      ++counts_[clash.a];
      ++counts_[clash.b];
    }
  }

  [[nodiscard]] std::string html() {
    add_summary();
    add_plans();
    add_pictures();
    add_rows();
    return framed_page(options_.title, fill_template(clash_template, parts_));
  }

 private:
  [[nodiscard]] const Element& element(std::int32_t index) const {
    return scene_.elements()[index];
  }

  /// The one with more clashes, since moving it mends more.
  [[nodiscard]] std::int32_t culprit(const Clash& clash) const {
    return counts_[clash.b] > counts_[clash.a] ? clash.b : clash.a;
  }

  [[nodiscard]] std::string storey(const Clash& clash) const {
    return storey_label(element(element(clash.a).storey.empty() ? clash.b : clash.a));
  }

  [[nodiscard]] std::string badge(std::size_t place) const {
    return fmt::format(R"(<span class="number" data-condition="{}">{}</span>)",
                       to_string(clashes_[place].kind), place + 1);
  }

  void add_summary() {
    parts_["conclusion"] = escaped(clash_conclusion(clashes_));
    const auto lacking = std::ranges::count_if(
        scene_.elements(), [](const Element& each) { return each.status >= Status::partial; });
    parts_["warnings"] =
        lacking == 0 ? ""
                     : fmt::format(
                           "<p class=\"warning\">Some or all of the body is missing from {} of "
                           "the elements, so clashes with those may be missed.</p>\n",
                           grouped(lacking));
    std::string& actions = parts_["actions"];
    for (std::size_t place = 0; place < std::min(clashes_.size(), max_headlines); ++place) {
      actions += fmt::format(
          R"(<li>{}<a href="#finding-{}">{}.</a> <small>{}</small>)", badge(place), place + 1,
          escaped(describe_clash(scene_, clashes_[place])), escaped(storey(clashes_[place])));
    }
    if (clashes_.size() > max_headlines) {
      actions += fmt::format("<li><small>And {} more, below.</small>",
                             grouped(clashes_.size() - max_headlines));
    }
    for (const ClashKind kind : clash_kinds) {
      const std::string_view name = to_string(kind);
      const auto count = std::ranges::count(clashes_, kind, &Clash::kind);
      parts_["colours"] += fmt::format(R"([data-condition="{}"] {{ --colour: {}; }} )", name,
                                       css(kind_colour(kind)));
      // Gaps and touches may not have been asked for, so none of them is no news.
      const bool is_shown = count > 0 || kind == ClashKind::overlap || kind == ClashKind::duplicate;
      if (!is_shown) continue;
      parts_["counts"] +=
          fmt::format(R"(<div data-condition="{0}"><dt>{0}<dd>{1}</div>)", name, grouped(count));
      parts_["options"] += fmt::format("<option>{}", name);
    }
    parts_["findings_hidden"] = hidden_if(clashes_.empty());
  }

  void add_plans() {
    std::vector<PlanMark> marks;
    for (std::size_t place = 0; place < pictured_; ++place) {
      const Clash& clash = clashes_[place];
      marks.push_back({place + 1, element(clash.a).storey.empty() ? clash.b : clash.a,
                       (clash.point_a + clash.point_b) / 2.0, kind_colour(clash.kind),
                       describe_clash(scene_, clash)});
    }
    const Plans plans = draw_plans(scene_, marks, options_.progress);
    parts_["plans"] = plans.html;
    parts_["plans_note"] = plans.marked == clashes_.size()
                               ? ""
                               : fmt::format("The plans mark {} of the worst.", plans.marked);
  }

  void add_pictures() {
    std::vector<std::int32_t> order;  // Of the elements, by their worst clash.
    std::map<std::int32_t, std::string> figures;
    for (std::size_t place = 0; place < pictured_; ++place) {
      const Clash& clash = clashes_[place];
      const ClashView view{scene_, clash};
      if (!figures.contains(culprit(clash))) order.push_back(culprit(clash));
      figures[culprit(clash)] += fmt::format(
          R"(<figure id="finding-{}"><figcaption>{}<b>{}</b></figcaption><img alt="Close-up" src="{}">)"
          "<small>{} Yellow is {}, and blue {}.</small></figure>\n",
          place + 1, badge(place), escaped(describe_clash(scene_, clash)), data_url(view.draw()),
          escaped(clash_details(scene_, clash)), identity(view.smaller()), identity(view.larger()));
      if (options_.progress)
        options_.progress(static_cast<double>(place + 1) / static_cast<double>(pictured_));
    }
    std::string& findings = parts_["findings"];
    for (const std::int32_t index : order) {
      findings +=
          fmt::format("<section><h3>{} <small>{}, in {} {}</small></h3>\n<div>{}</div></section>\n",
                      escaped(label_of(element(index))), identity(index), grouped(counts_[index]),
                      counts_[index] == 1 ? "pair" : "pairs", figures[index]);
    }
    parts_["findings_note"] =
        pictured_ == clashes_.size() ? "" : fmt::format("The worst {} have a picture.", pictured_);
  }

  [[nodiscard]] std::string identity(std::int32_t index) const {
    return escaped(element(index).ifc_class + ' ' + element(index).id);
  }

  void add_rows() {
    const bool has_files = has_several_files(scene_.elements());
    const auto cells = [&](const Element& of) {
      return fmt::format(
          R"(<td class="text">{}<td class="text">{}<td class="id">{})", name_and_status(of),
          escaped(of.ifc_class),
          escaped(has_files && of.file ? of.id + " in " + of.file->filename().string() : of.id));
    };
    std::string& rows = parts_["rows"];
    for (std::size_t place = 0; place < std::min(clashes_.size(), max_rows); ++place) {
      const Clash& clash = clashes_[place];
      rows += fmt::format(
          R"(<tr data-condition="{0}"><td data-value="{1}">{2}{0}{3}{4}{5}{6}<td class="text">{7})"
          "\n",
          to_string(clash.kind), clashes_.size() - place, badge(place),
          number_cell(clash.distance, 1000, 1),
          clash.lower_bound == clash.distance ? "" : " <small>or less</small>",
          cells(element(clash.a)), cells(element(clash.b)), escaped(storey(clash)));
    }
    if (clashes_.size() > max_rows) {
      parts_["warnings"] += fmt::format(
          "<p class=\"warning\">The table has the worst {} pairs. A CSV report has all {}.</p>\n",
          grouped(max_rows), grouped(clashes_.size()));
    }
  }

  const Scene& scene_;
  std::span<const Clash> clashes_;
  std::size_t pictured_;
  const ClashReportOptions& options_;
  std::vector<std::size_t> counts_;  ///< Of each element's clashes.
  Placeholders parts_;
};

}  // namespace

std::string clash_page(const Scene& scene, std::span<const Clash> clashes,
                       const ClashReportOptions& options) {
  return ClashPage{scene, clashes, options}.html();
}

}  // namespace ifcsdf::report
