// Unpacks the members of an .ifczip file, within a limit on their size.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace ifcsdf::step {

/// A ZIP archive in memory, which must outlive it. For one thread at a time.
class Archive {
 public:
  /// Throws Error if it is damaged. No member may unpack to more than `size_limit` bytes.
  Archive(std::string_view bytes, std::uint64_t size_limit);

  /// The members' paths, with forward slashes.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Unpacks a member, counted as in `names`. Throws Error if it is damaged or past the limit.
  [[nodiscard]] std::string read(std::size_t member) const;

 private:
  [[nodiscard]] std::string unpack(std::size_t member) const;

  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::vector<std::string> names_;
  std::uint64_t size_limit_;
};

}  // namespace ifcsdf::step
