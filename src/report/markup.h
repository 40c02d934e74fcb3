// The pieces that any report's web page is made of, and the frame that holds them.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "base/text.h"
#include "ifcsdf/element.h"
#include "ifcsdf/image.h"

namespace ifcsdf::report {

/// The picture as an address that holds it.
[[nodiscard]] std::string data_url(std::span<const std::uint8_t> png);
[[nodiscard]] inline std::string data_url(const Image& image) { return data_url(image.png()); }

/// Of an sRGB colour.
[[nodiscard]] std::string css(glm::dvec3 colour);

/// A table's cell that shows `value` times `factor`, and is sorted by it. It is empty for NaN.
[[nodiscard]] std::string number_cell(double value, double factor, int decimals);

/// The attribute that hides an element, or nothing.
[[nodiscard]] inline std::string hidden_if(bool is_hidden) { return is_hidden ? "hidden" : ""; }

/// An element's name with its status if that is not exact, as HTML.
[[nodiscard]] std::string name_and_status(const Element& element);

using Placeholders = std::map<std::string_view, std::string>;

/// Replaces each {{name}}. It makes one pass, so that a value which looks like one stays as it is.
[[nodiscard]] std::string fill_template(std::string_view text, const Placeholders& placeholders);

/// A page that needs no other file: frame.html around a body of HTML. The title is plain text.
/// The frame sorts and filters the table in `#table`, by the controls `#search` and `#condition`.
[[nodiscard]] std::string framed_page(std::string_view title, std::string body);

}  // namespace ifcsdf::report
