// Gets from a file's bytes to its text, and names the formats that are often mistaken for IFC.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "step/archive.h"

namespace ifcsdf::step {

/// The text in a file's bytes, which must outlive it: unpacked, in 8 bits, with no byte-order mark.
class Source {
 public:
  /// Throws Error for an empty file, or for a format that it knows and does not read.
  explicit Source(std::string_view bytes);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  [[nodiscard]] std::string_view text() const { return text_; }

  /// Null unless the file is an archive.
  [[nodiscard]] const Archive* archive() const { return archive_ ? &*archive_ : nullptr; }

  /// The path of the member that holds the text, and how many further models the archive has.
  [[nodiscard]] const std::string& member() const { return member_; }
  [[nodiscard]] std::size_t other_models() const { return other_models_; }

 private:
  void unpack(const Archive& archive);

  std::string_view text_;
  std::string gunzipped_;
  std::string copy_;
  std::optional<Archive> archive_;
  std::string member_;
  std::size_t other_models_ = 0;
};

}  // namespace ifcsdf::step
