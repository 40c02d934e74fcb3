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
  /// A member may unpack to 4 GiB, and beyond its first 64 MiB to 200 times the archive's size.
  static constexpr std::uint64_t max_member_size = std::uint64_t{4} << 30;
  static constexpr std::uint64_t free_member_size = std::uint64_t{64} << 20;
  static constexpr std::uint64_t max_ratio = 200;

  /// Throws Error if it is damaged.
  explicit Archive(std::string_view bytes);

  /// The members' paths, with forward slashes.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Unpacks a member, counted as in `names`. Throws Error if it is damaged or past the limit.
  [[nodiscard]] std::string read(std::size_t member) const;

 private:
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::vector<std::string> names_;
  std::uint64_t size_limit_;
};

}  // namespace ifcsdf::step
