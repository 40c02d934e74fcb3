#include "report/markup.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/assert.h"

namespace ifcsdf::report {
namespace {

/// In the unit shown: half of the last decimal in the report's table. A smaller number is shown as
/// zero, so that none reads "-0.0".
constexpr double shown_as_zero = 0.05;

constexpr std::string_view frame_template =
#include "frame.html.inc"
    ;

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

}  // namespace

std::string data_url(std::span<const std::uint8_t> png) {
  return "data:image/png;base64," + base64(png);
}

std::string css(glm::dvec3 colour) {
  return fmt::format("rgb({:.0f},{:.0f},{:.0f})", 255 * colour.r, 255 * colour.g, 255 * colour.b);
}

std::string number_cell(double value, double factor, int decimals) {
  if (std::isnan(value)) return "<td>";
  const bool shows_as_zero = std::abs(value * factor) < shown_as_zero;
  return fmt::format(R"(<td data-value="{:.9g}">{:.{}f})", value,
                     shows_as_zero ? 0 : value * factor, decimals);
}

std::string name_and_status(const Element& element) {
  if (element.status == Status::exact) return escaped(element.name);
  return fmt::format("{} <small>{}</small>", escaped(element.name), to_string(element.status));
}

std::string fill_template(std::string_view text, const Placeholders& placeholders) {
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

std::string framed_page(std::string_view title, std::string body) {
  return fill_template(frame_template, {{"title", escaped(title)}, {"body", std::move(body)}});
}

}  // namespace ifcsdf::report
