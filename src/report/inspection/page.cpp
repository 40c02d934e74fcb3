#include "report/inspection/page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/rounds.h"
#include "base/words.h"
#include "inspect/analysis.h"
#include "inspect/report_state.h"
#include "points/element_table.h"
#include "report/inspection/face_map.h"
#include "report/inspection/heat_map.h"
#include "report/inspection/report_format.h"
#include "report/inspection/sections.h"
#include "report/inspection/wording.h"
#include "report/markup.h"
#include "report/plan.h"
#include "report/prose.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

constexpr std::string_view page_template =
#include "inspection/page.html.inc"
    ;

// The most of each that the page shows, so that it is quick to make and to send.
constexpr std::size_t max_actions = 8;
constexpr std::size_t max_tilted_floors = 3;
constexpr std::size_t max_sections = 20;
constexpr std::size_t max_maps_of_a_kind = 8;
constexpr std::size_t max_unmodelled = 10;

std::string millimetres(double metres) {
  return std::isinf(metres) ? "any distance" : fmt::format("{:g}\u00a0mm", 1000 * metres);
}

/// The bars and, under them, their colour scale.
std::string histogram_svg(const ReportState::Histogram& bars, const ReportOptions& options) {
  constexpr double bar_width = 11;
  constexpr double height = 150;
  constexpr double middle = std::tuple_size_v<ReportState::Histogram> / 2.0;
  const double step = histogram_range(options) / (middle - 1);
  const auto tallest =
      static_cast<double>(std::max<std::uint64_t>(*std::max_element(bars.begin(), bars.end()), 1));
  std::string svg;
  for (std::size_t i = 0; i < bars.size(); ++i) {
    const double from = (static_cast<double>(i) - middle) * step;
    const double x = static_cast<double>(i) * bar_width;
    const double tall =
        bars.at(i) == 0
            ? 0
            : std::max(1.0, height * std::sqrt(static_cast<double>(bars.at(i)) / tallest));
    const std::string range = i == 0 ? "below " + millimetres(from + step)
                              : i + 1 == bars.size()
                                  ? "above " + millimetres(from)
                                  : millimetres(from) + " to " + millimetres(from + step);
    svg += fmt::format(
        R"(<g fill="{}"><title>{}: {}</title><rect x="{}" y="{:.1f}" width="{}" height="{:.1f}"/>)"
        R"(<rect x="{}" y="{}" width="{}" height="12"/></g>)",
        css(heat_colour(from + step / 2, options.tolerance)), range, grouped(bars.at(i)), x,
        height - tall, bar_width - 1, tall, x, height + 6, bar_width + 0.5);
  }
  for (int tick = -4; tick <= 4; ++tick) {
    const double bars_out = tick * (middle - 1) / 4;
    svg += fmt::format(R"(<text x="{}" y="{}">{}{}</text>)", (middle + bars_out) * bar_width,
                       height + 34, tick > 0 ? "+" : "", millimetres(bars_out * step));
  }
  return svg;
}

/// The colours' legend. It counts in tolerances if the elements have several.
std::string scale_svg(const ReportOptions& options) {
  constexpr int steps = 8;  // To a tolerance.
  constexpr int ticks = static_cast<int>(heat_range);
  std::string svg =
      R"(<svg class="scale" viewBox="-300 0 600 44" role="img" aria-label="Colour scale">)";
  for (int i = -steps * ticks; i < steps * ticks; ++i) {
    svg += fmt::format(R"(<rect x="{}" y="15" width="8.5" height="12" fill="{}"/>)", 8 * i,
                       css(heat_colour(i + 0.5, steps)));
  }
  for (int tick = -ticks; tick <= ticks; ++tick) {
    svg += fmt::format(R"(<text x="{}" y="41">{}{}</text>)", 8 * steps * tick, tick > 0 ? "+" : "",
                       options.class_tolerances.empty() ? millimetres(tick * options.tolerance)
                                                        : fmt::format("{} × tol.", tick));
  }
  return svg +
         R"(<text x="-160" y="10">inside the design</text><text y="10">within tolerance</text>)"
         R"(<text x="160" y="10">outside the design</text></svg>)";
}

std::string number_badge(std::size_t place, Condition condition) {
  return fmt::format(R"(<span class="number" data-condition="{}">{}</span>)", to_string(condition),
                     place + 1);
}

/// The badge and the words of the finding at a place in the summary.
std::string headline(const Report& report, std::size_t place) {
  const Defect& defect = Analysis::of(report).summary.defects[place];
  return number_badge(place, current_inspection(report).elements[defect.elements[0]].condition) +
         (defect.is_new ? "<em>New:</em> " : "") + escaped(describe_defect(report, defect));
}

std::string progress_table(std::string_view key, const std::map<std::string, BuiltCounts>& parts) {
  std::string html = fmt::format(
      "<table><tr><th>{}<th>Built<th>Missing<th>Not seen<th>Built, of those shown", key);
  for (const auto& [name, progress] : parts) {
    const std::size_t shown = progress.built + progress.missing;
    html +=
        fmt::format("<tr><td>{}<td>{}<td>{}<td>{}<td>{}", name.empty() ? "None" : escaped(name),
                    grouped(progress.built), grouped(progress.missing), grouped(progress.not_seen),
                    shown == 0 ? "" : fmt::format("{} %", 100 * progress.built / shown));
  }
  return html + "</table>";
}

void add_summary(Placeholders& page, const Report& report) {
  const Inspection& inspection = current_inspection(report);
  const Summary& summary = Analysis::of(report).summary;
  page["conclusion"] = escaped(joined(opening(report), " "));
  std::string& warnings = page["warnings"];
  for (const std::string& warning : inspection.warnings)
    warnings += fmt::format("<p class=\"warning\">{}.</p>\n", escaped(warning));
  page["progress"] =
      progress_table("Class", summary.by_class) + progress_table("Storey", summary.by_storey);
  std::string& actions = page["actions"];
  for (std::size_t place = 0; place < std::min(summary.defects.size(), max_actions); ++place) {
    actions +=
        fmt::format(R"(<li><a href="#finding-{}">{}.</a>)", place + 1, headline(report, place));
  }
  if (summary.defects.size() > max_actions)
    actions += fmt::format("<li><small>And {} more, below.</small>",
                           grouped(summary.defects.size() - max_actions));
  page["tolerance"] = millimetres(report.options().tolerance);
  for (const auto& [type, own] : report.options().class_tolerances)
    page["tolerance"] += fmt::format(", and {} for {}", millimetres(own), escaped(type));
  for (const Condition condition : conditions) {
    const std::string_view name = to_string(condition);
    page["colours"] += fmt::format(R"([data-condition="{}"] {{ --colour: {}; }} )", name,
                                   css(condition_colour(condition)));
    page["counts"] += fmt::format(
        R"(<div data-condition="{0}"><dt>{0}<dd>{1}</div>)", name,
        grouped(std::ranges::count(inspection.elements, condition, &AsBuilt::condition)));
    page["options"] += fmt::format("<option>{}", name);
  }
}

/// Only findings that have sections get a number, so that the plans stay legible.
void add_plans(Placeholders& page, const Report& report) {
  const Analysis& analysis = Analysis::of(report);
  std::vector<PlanMark> marks;
  for (std::size_t place = 0; place < analysis.summary.defects.size(); ++place) {
    const Defect& defect = analysis.summary.defects[place];
    for (const std::int32_t element : defect.elements) {
      const bool has_number = place < max_sections && element == defect.elements[0];
      marks.push_back({has_number ? place + 1 : 0, element,
                       has_number ? telling_place(report, element).point : glm::dvec3{0},
                       condition_colour(analysis.inspection.elements[element].condition),
                       has_number ? describe_defect(report, defect) : ""});
    }
  }
  const auto [html, marked] = draw_plans(report.scene(), marks, report.options().progress);
  page["plans"] = html;
  page["plans_note"] =
      marked == marks.size() ? "" : "Only the storeys of the worst findings have a plan.";
}

void add_sections(Placeholders& page, const Report& report) {
  const std::vector<Defect>& defects = Analysis::of(report).summary.defects;
  const Sections sections{report};
  std::vector<std::string> figures(std::min(defects.size(), max_sections));
  in_rounds(figures.size(), 4, report.options().progress, [&](std::size_t place) {
    figures[place] = fmt::format(
        R"(<figure id="finding-{}"><figcaption><b>{}</b></figcaption><img alt="Sections" src="{}">)"
        "<small>{}</small></figure>\n",
        place + 1, headline(report, place), data_url(sections.draw(defects[place].elements[0])),
        escaped(defect_details(report, defects[place])));
  });
  page["findings"] = joined(figures, "");
  page["findings_hidden"] = hidden_if(defects.empty());
  page["findings_note"] =
      defects.size() <= max_sections
          ? ""
          : fmt::format("Only the worst {} have sections. The table has all {}.", max_sections,
                        grouped(defects.size()));
}

std::string face_name(const Element& element, const FaceMap& face) {
  const std::string side = !face.is_level()
                               ? fmt::format("{} face", compass_point(glm::dvec2{face.normal}))
                           : face.normal.z > 0 ? "top"
                                               : "underside";
  return fmt::format("The {} of {}", side, label_of(element));
}

/// A floor that falls by more than its tolerance is one of the things to act on, even where its
/// middle is at the right height and so no part of it is out of tolerance. A scan's tilt is not.
void add_face_maps(Placeholders& page, const Report& report) {
  const std::vector<FaceMap> faces = face_maps(report);
  std::string& figures = page["faces"];
  std::size_t shown = 0;
  std::size_t tilted = 0;
  const bool has_scan_tilt =
      report.options().registered && Analysis::of(report).summary.scan.tilt > 0;
  for (const bool is_level : {true, false}) {
    std::size_t of_this_kind = 0;
    for (const FaceMap& face : faces) {
      if (face.is_level() != is_level || ++of_this_kind > max_maps_of_a_kind) continue;
      const Element& element = report.scene().elements()[face.element];
      const AsBuilt& built = current_inspection(report).elements[face.element];
      const std::string text = escaped(face_name(element, face) + ' ' + describe_face(face));
      figures += fmt::format(
          R"(<figure id="face-{0}"><figcaption><b>{1}</b><small><span class="key" data-condition="{2}">{2}</span> · )"
          "95 % within {3} of the design · {4}</small></figcaption>{5}</figure>\n",
          ++shown, text, to_string(built.condition), in_millimetres(face.deviation),
          escaped(storey_label(element) + ' ' + element.id), face_svg(report, face));
      if (!has_scan_tilt && face.normal.z > 0 && is_level && face.tilt > built.tolerance &&
          ++tilted <= max_tilted_floors)
        page["actions"] += fmt::format(
            R"(<li><span class="number">↘</span><a href="#face-{}">{}.</a>)", shown, text);
    }
  }
  page["faces_hidden"] = hidden_if(faces.empty());
  page["faces_note"] = shown == faces.size() ? ""
                                             : fmt::format("These are the worst {} of {} faces.",
                                                           shown, grouped(faces.size()));
}

void add_unmodelled(Placeholders& page, std::span<const Unmodelled> things) {
  std::string& items = page["unmodelled"];
  for (const auto& [box, points] : things.first(std::min(things.size(), max_unmodelled))) {
    items += fmt::format(
        "<li>{:.1f} × {:.1f} m and {:.1f} m high, at x = {:.1f}, y = {:.1f}, from z = {:.1f} m "
        "<small>{} points</small>",
        box.size().x, box.size().y, box.size().z, box.centre().x, box.centre().y, box.min.z,
        grouped(points));
  }
  page["unmodelled_hidden"] = hidden_if(things.empty());
  page["unmodelled_note"] =
      things.size() <= max_unmodelled
          ? ""
          : fmt::format("Here are the {} with the most points. The JSON report has all {}.",
                        max_unmodelled, grouped(things.size()));
}

/// The findings come first, then what is in place by its deviation, and then what was not seen.
std::string table_rows(const Report& report, std::span<const Finding> findings) {
  const std::vector<AsBuilt>& elements = current_inspection(report).elements;
  const Summary& summary = Analysis::of(report).summary;
  std::vector<std::int32_t> rows;
  std::vector<std::size_t> places;  // Of their findings.
  for (std::size_t place = 0; place < summary.defects.size(); ++place) {
    rows.insert(rows.end(), summary.defects[place].elements.begin(),
                summary.defects[place].elements.end());
    places.resize(rows.size(), place);
  }
  for (const Condition condition : {Condition::in_place, Condition::not_seen}) {
    for (std::int32_t i = 0; i < std::ssize(elements); ++i) {
      if (elements[i].condition == condition) rows.push_back(i);
    }
  }
  std::stable_sort(rows.begin() + std::ssize(places), rows.end(),
                   [&](std::int32_t a, std::int32_t b) {
                     return elements[a].deviation > elements[b].deviation;
                   });
  const Scene scene = report.scene().updated();
  const bool has_files = has_several_files(scene.elements());
  std::string html;
  for (std::size_t place = 0; place < rows.size(); ++place) {
    const Element& element = scene.elements()[rows[place]];
    const AsBuilt& built = elements[rows[place]];
    const std::string id = has_files && element.file
                               ? element.id + " in " + element.file->filename().string()
                               : element.id;
    html += fmt::format(
        R"(<tr data-condition="{0}"><td data-value="{1}">{2}{0}<td class="text">{3}<td class="text">{4}<td class="text">{5}<td class="id">{6})",
        to_string(built.condition), rows.size() - place,
        place < places.size() ? number_badge(places[place], built.condition)
                              : R"(<span class="key"></span>)",
        name_and_status(element), escaped(element.ifc_class), escaped(storey_label(element)),
        escaped(id));
    const bool is_seen = findings[rows[place]].verdict != Verdict::no_data;
    const auto if_seen = [&](double value) { return is_seen ? value : std::nan(""); };
    html += number_cell(if_seen(built.deviation), 1000, 1) + number_cell(built.tolerance, 1000, 1);
    for (const double length :
         {built.shift.x, built.shift.y, built.shift.z, built.uncertainty, built.residual})
      html += number_cell(if_seen(length), 1000, 1);
    html += is_seen ? fmt::format(R"(<td data-value="{}">{})", built.points, grouped(built.points))
                    : "<td>";
    html += number_cell(if_seen(findings[rows[place]].coverage), 100, 0);
    html +=
        fmt::format("<td class=\"text\">{}{}\n", built.reason,
                    std::ranges::binary_search(summary.resolved, rows[place]) ? " (resolved)" : "");
  }
  return html;
}

}  // namespace

std::string page(const Report& report) {
  const ReportOptions& options = report.options();
  Placeholders parts{{"max_distance", millimetres(options.max_distance.value_or(infinity))},
                     {"cell", millimetres(options.cell)},
                     {"points", grouped(report.deviations().points)},
                     {"clutter", grouped(report.clutter())},
                     {"invalid", grouped(report.invalid())},
                     {"scale", scale_svg(options)},
                     {"histogram", histogram_svg(ReportState::of(report).histogram, options)},
                     {"rows", table_rows(report, report.findings())}};
  add_summary(parts, report);
  add_plans(parts, report);
  add_sections(parts, report);
  add_face_maps(parts, report);
  add_unmodelled(parts, current_inspection(report).unmodelled);
  std::string& overview = parts["overview"];
  for (const HeatMap& map : heat_maps(report)) {
    overview +=
        fmt::format(R"(<figure><figcaption>{}</figcaption><img alt="Heat map" src="{}"></figure>)",
                    map.caption, data_url(map.image));
  }
  return framed_page(options.title, fill_template(page_template, parts));
}

}  // namespace ifcsdf::report
