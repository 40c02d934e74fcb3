#include "survey/page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/assert.h"
#include "base/tolerances.h"
#include "base/unicode.h"
#include "base/words.h"
#include "points/element_table.h"
#include "survey/heat_map.h"
#include "survey/report_format.h"

namespace ifcsdf::survey {
namespace {

constexpr std::string_view page_template =
#include "page.html.inc"
    ;

std::string escaped(std::string_view text) {
  std::string html;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    if (code < ' ' || (code >= 0x7f && code < 0xa0)) {
      html += code == 0 ? "\ufffd" : " ";
    } else if (code == '&' || code == '<' || code == '>' || code == '"' || code == '\'') {
      html += fmt::format("&#{};", static_cast<int>(code));
    } else {
      html += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return html;
}

std::string base64(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= bytes[at + i] << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
    }
  }
  return text;
}

std::string css(glm::dvec3 colour) {
  return fmt::format("rgb({:.0f},{:.0f},{:.0f})", 255 * colour.r, 255 * colour.g, 255 * colour.b);
}

std::string millimetres(double metres) {
  return std::isinf(metres) ? "any distance" : fmt::format("{:g}\u00a0mm", 1000 * metres);
}

/// The bars and, under them, the colour scale that the heat maps share.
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
        css(heat_colour(from + step / 2, options)), range, grouped(bars.at(i)), x, height - tall,
        bar_width - 1, tall, x, height + 6, bar_width + 0.5);
  }
  for (int tick = -4; tick <= 4; ++tick) {
    const double bars_out = tick * (middle - 1) / 4;
    svg += fmt::format(R"(<text x="{}" y="{}">{}{}</text>)", (middle + bars_out) * bar_width,
                       height + 34, tick > 0 ? "+" : "", millimetres(bars_out * step));
  }
  return svg;
}

std::string number_cell(double value, double factor, int decimals) {
  if (std::isnan(value)) return "<td>";
  const bool shows_as_zero = std::abs(value * factor) < tolerance::shown_as_zero;
  return fmt::format(R"(<td data-value="{:.9g}">{:.{}f})", value,
                     shows_as_zero ? 0 : value * factor, decimals);
}

/// What needs attention comes first.
std::string table_rows(const Scene& scene, std::vector<Finding> findings) {
  const auto urgency = [](const Finding& finding) {
    constexpr std::array<double, 3> by_verdict{0, 2, 1};
    const double p95 = finding.verdict == Verdict::no_data ? 0 : finding.deviations.p95;
    return by_verdict.at(static_cast<std::size_t>(finding.verdict)) + p95 / (1 + p95);
  };
  std::stable_sort(findings.begin(), findings.end(),
                   [&](const Finding& a, const Finding& b) { return urgency(a) > urgency(b); });
  const Scene updated = scene.updated();
  const bool has_files = points::has_several_files(scene.elements());
  std::string html;
  for (const Finding& finding : findings) {
    const Element& element = updated.elements()[finding.element];
    const std::string id = has_files && element.file
                               ? element.id + " in " + element.file->filename().string()
                               : element.id;
    const Deviations& deviations = finding.deviations;
    html += fmt::format(
        R"(<tr data-verdict="{0}"><td data-value="{1:.9f}"><span>{0}</span><td>{2}{3}<td>{4}<td>{5}<td data-value="{6}">{7})",
        to_string(finding.verdict), urgency(finding), escaped(element.name),
        element.status == Status::exact
            ? ""
            : fmt::format(" <small>{}</small>", to_string(element.status)),
        escaped(element.ifc_class), escaped(id), deviations.points, grouped(deviations.points));
    for (const double length : {deviations.mean, deviations.rms, deviations.p95, deviations.max}) {
      html += number_cell(length, 1000, 1);
    }
    for (const double share : deviations.within) html += number_cell(share, 100, 1);
    html += number_cell(finding.coverage, 100, 0) + '\n';
  }
  return html;
}

/// In one pass, so that a name which looks like a placeholder stays as it is.
std::string fill_template(std::string_view text,
                          const std::map<std::string_view, std::string>& placeholders) {
  std::string result;
  for (std::size_t open = 0; (open = text.find("{{")) != std::string_view::npos;) {
    const std::size_t close = text.find("}}", open);
    IFCSDF_EXPECT(close != std::string_view::npos);
    result.append(text.substr(0, open))
        .append(placeholders.at(text.substr(open + 2, close - open - 2)));
    text.remove_prefix(close + 2);
  }
  return result.append(text);
}

}  // namespace

std::string page(const Report& report, const ReportState& state) {
  const ReportOptions& options = report.options();
  const std::vector<Finding> findings = report.findings();
  const Deviations all = report.deviations();
  const auto count = [&](Verdict verdict) { return grouped(count_verdicts(findings, verdict)); };
  std::string figures;
  for (const HeatMap& map : heat_maps(report, findings)) {
    figures += fmt::format(
        R"(<figure><img alt="Heat map" src="data:image/png;base64,{}"><figcaption>{}</figcaption></figure>)",
        base64(map.image.png()), map.caption);
  }
  std::string band_heads;
  for (const double band : options.bands) {
    band_heads += fmt::format("<th><button>≤\u00a0{}<br>%</button>", millimetres(band));
  }
  return fill_template(page_template,
                       {{"title", escaped(options.title)},
                        {"tolerance", millimetres(options.tolerance)},
                        {"max_distance", millimetres(options.max_distance.value_or(infinity))},
                        {"cell", millimetres(options.cell)},
                        {"within", count(Verdict::within_tolerance)},
                        {"out", count(Verdict::out_of_tolerance)},
                        {"no_data", count(Verdict::no_data)},
                        {"points", grouped(all.points)},
                        {"rms", all.points == 0 ? "–" : fmt::format("{:.1f} mm", 1000 * all.rms)},
                        {"clutter", grouped(report.clutter())},
                        {"invalid", grouped(report.invalid())},
                        {"within_colour", css(heat_colour(0, options))},
                        {"unscanned_colour", css(unscanned_colour)},
                        {"no_data_colour", css(no_data_colour)},
                        {"histogram", histogram_svg(state.histogram, options)},
                        {"figures", figures},
                        {"band_heads", band_heads},
                        {"rows", table_rows(report.scene(), findings)}});
}

}  // namespace ifcsdf::survey
