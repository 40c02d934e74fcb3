#include "points/input.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "base/assert.h"
#include "base/mapped_file.h"
#include "base/text.h"
#include "ifcsdf/error.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 18;

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::filesystem::path& path)
      : path_{path},
        file_{path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)} {
    if (file_ < 0) throw_file_error(path, "open", errno);
    start_ = ::lseek(file_, 0, SEEK_CUR);
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { ::close(file_); }

  std::size_t read(std::span<char> buffer) override {
    while (true) {
      const ssize_t count = ::read(file_, buffer.data(), buffer.size());
      if (count >= 0) return count;
      if (errno != EINTR) throw_file_error(path_, "read", errno);
    }
  }

  [[nodiscard]] std::uint64_t size() const override {
    struct stat facts {};
    return ::fstat(file_, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : 0;
  }

  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    if (start_ < 0 || offset >= size()) return 0;
    const ssize_t count =
        ::pread(file_, buffer.data(), buffer.size(), start_ + static_cast<off_t>(offset));
    if (count < 0) throw_file_error(path_, "read", errno);
    return count;
  }

 private:
  std::filesystem::path path_;
  int file_;
  off_t start_;  ///< Standard input may be part of the way through a file. Negative for a pipe.
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string bytes) : bytes_{std::move(bytes)} {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), buffer.size(), used_);
    used_ += count;
    return count;
  }

  [[nodiscard]] std::uint64_t size() const override { return bytes_.size(); }

  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    return offset < bytes_.size() ? bytes_.copy(buffer.data(), buffer.size(), offset) : 0;
  }

 private:
  std::string bytes_;
  std::size_t used_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> open_file(const std::filesystem::path& path) {
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> open_bytes(std::string bytes) {
  return std::make_unique<MemorySource>(std::move(bytes));
}

Input::Input(std::unique_ptr<ByteSource> source, std::string name)
    : source_{std::move(source)}, name_{std::move(name)} {}

double Input::share_read() const {
  const std::uint64_t size = source_->size();
  return size == 0 ? 0
                   : std::min(1.0, static_cast<double>(bytes_read_) / static_cast<double>(size));
}

std::size_t Input::read_source(std::string& to, std::size_t count) {
  std::size_t done = 0;
  while (done < count && !ended_) {
    const std::size_t start = to.size();
    const std::size_t wanted = std::min(count - done, block_size);
    to.resize(start + wanted);
    const std::size_t got = source_->read({to.data() + start, wanted});
    IFCSDF_ASSERT(got <= wanted);
    to.resize(start + got);
    done += got;
    ended_ = got == 0;
  }
  bytes_read_ += done;
  return done;
}

std::string_view Input::peek(std::size_t count) {
  if (lookahead_.size() - lookahead_used_ < count && !ended_) {
    lookahead_.erase(0, std::exchange(lookahead_used_, 0));
    read_source(lookahead_, std::max(count - lookahead_.size(), std::size_t{1} << 14));
  }
  return std::string_view{lookahead_}.substr(lookahead_used_, count);
}

std::size_t Input::append(std::string& to, std::size_t count) {
  const std::size_t held = std::min(count, lookahead_.size() - lookahead_used_);
  to.append(lookahead_, lookahead_used_, held);
  lookahead_used_ += held;
  return held + read_source(to, count - held);
}

std::string Input::take(std::size_t count, std::string_view what) {
  std::string bytes;
  if (append(bytes, count) < count) fail(fmt::format("truncated: the file ends inside {}", what));
  return bytes;
}

void Input::skip(std::uint64_t count, std::string_view what) {
  const std::size_t held = std::min<std::uint64_t>(count, lookahead_.size() - lookahead_used_);
  lookahead_used_ += held;
  count -= held;
  while (count > 0) count -= take(std::min<std::uint64_t>(count, block_size), what).size();
}

bool Input::read_at(std::uint64_t position, std::span<char> buffer) {
  while (!buffer.empty()) {
    const std::size_t count = source_->read_at(position, buffer);
    if (count == 0) return false;
    position += count;
    buffer = buffer.subspan(count);
  }
  return true;
}

void Input::fail(std::string_view cause) const {
  throw Error{fmt::format("{}: {}", name_, printable(cause))};
}

}  // namespace ifcsdf::points
