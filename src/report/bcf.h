// Writes the BIM Collaboration Format 2.1, in which BIM tools exchange issues. It is a ZIP archive
// with a folder for each topic, which holds its text, a viewpoint and a snapshot.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ifcsdf/render.h"

namespace ifcsdf::report {

enum class TopicStatus : std::uint8_t { created, still_open, closed };

/// All its text is plain.
struct Topic {
  /// Its GUID is a hash of this, so that a later import updates the topic.
  std::string identity;

  std::string type;
  std::string title;
  std::string text;
  std::vector<std::string> labels;
  std::vector<std::int32_t> elements;  ///< Which it selects. Its header names their files.

  Camera camera;                         ///< From `camera_framing`.
  std::optional<Plane> section{};        ///< Cuts away what the normal points to.
  std::vector<std::uint8_t> snapshot{};  ///< A PNG file, or nothing.
  TopicStatus status = TopicStatus::created;
};

/// It is dated now, or else by the environment's SOURCE_DATE_EPOCH. Throws Error if that is no
/// date.
[[nodiscard]] std::string bcf_archive(const Scene& scene, std::span<const Topic> topics);

}  // namespace ifcsdf::report
