// Buffered reading of a file or a pipe, with the look-ahead that telling its format needs.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include "ifcsdf/codecs.h"

namespace ifcsdf::points {

/// A file, a pipe, or standard input for "-". Throws FileError.
[[nodiscard]] std::unique_ptr<ByteSource> open_file(const std::filesystem::path& path);

[[nodiscard]] std::unique_ptr<ByteSource> open_bytes(std::string bytes);

/// A source with a name for messages, and a way to look ahead.
class Input {
 public:
  Input(std::unique_ptr<ByteSource> source, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] double share_read() const;
  [[nodiscard]] std::vector<ScanRows> scans() const { return source_->scans(); }
  [[nodiscard]] std::optional<double> unit() const { return source_->unit(); }

  /// The next bytes, which stay unread. Fewer only at the end.
  [[nodiscard]] std::string_view peek(std::size_t count);

  /// Appends the next bytes and says how many: fewer only at the end. Memory grows only as bytes
  /// arrive, so `count` may be a header's claim.
  std::size_t append(std::string& to, std::size_t count);

  /// The next bytes, all of them. Otherwise fails, saying that the file ends inside `what`.
  [[nodiscard]] std::string take(std::size_t count, std::string_view what);
  void skip(std::uint64_t count, std::string_view what);

  /// How many bytes have been taken or skipped.
  [[nodiscard]] std::uint64_t position() const {
    return bytes_read_ - (lookahead_.size() - lookahead_used_);
  }

  /// Fills the buffer from any position, without moving on. False if the source ends before that,
  /// or can only be read in order.
  [[nodiscard]] bool read_at(std::uint64_t position, std::span<char> buffer);

  /// Throws an Error that names the file.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::size_t read_source(std::string& to, std::size_t count);

  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::string lookahead_;
  std::size_t lookahead_used_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool ended_ = false;
};

}  // namespace ifcsdf::points
