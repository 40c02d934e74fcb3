// Writes the BIM Collaboration Format 2.1, in which BIM tools exchange issues. It is a ZIP archive
// with a folder for each topic, which holds its text, a viewpoint and a snapshot.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ifcsdf/render.h"

namespace ifcsdf::report {

/// All its text is plain.
struct Topic {
  std::string title;
  std::string text;
  std::string label;
  std::vector<std::string> ids;  ///< The GlobalIds of the elements that it selects.

  Camera camera;  ///< With an eye, a target, an up, and a field of view from 45° to 60°.
  std::optional<Plane> section{};        ///< Cuts away what the normal points to.
  std::vector<std::uint8_t> snapshot{};  ///< A PNG file, or nothing.
};

/// The same topics give the same bytes: dates are fixed, and a GUID is a hash of its topic's title
/// and elements.
[[nodiscard]] std::string bcf_archive(std::span<const Topic> topics);

}  // namespace ifcsdf::report
