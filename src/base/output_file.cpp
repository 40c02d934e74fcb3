#include "base/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <random>
#include <string>
#include <utility>

#include "base/mapped_file.h"

namespace ifcsdf {
namespace {

namespace fs = std::filesystem;

/// The drafts that have a name, where a signal handler can read them.
std::array<std::atomic<const char*>, 64> named_drafts{};

void replace_named_draft(const char* from, const char* to) {
  for (std::atomic<const char*>& slot : named_drafts) {
    const char* expected = from;
    if (slot.compare_exchange_strong(expected, to)) return;
  }
}

std::string descriptor_path(int file) { return "/proc/self/fd/" + std::to_string(file); }

/// The open descriptor that a path such as /dev/stdout stands for, or -1. Replacing the file
/// behind it would undo a shell's `>>`.
int descriptor_named(const fs::path& path) {
  if (path == "-" || path == "/dev/stdout" || path == "/dev/fd/1") return STDOUT_FILENO;
  return path == "/dev/stderr" || path == "/dev/fd/2" ? STDERR_FILENO : -1;
}

/// Unlike `canonical`, this also follows a link to a file that is yet to be made.
fs::path follow_links(fs::path path) {
  constexpr int max_links = 40;
  std::error_code error;
  for (int i = 0; i < max_links && fs::is_symlink(path, error); ++i) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_{std::move(path)} {
  struct stat facts {};
  if (const int descriptor = descriptor_named(path_); descriptor >= 0) {
    if (path_ == "-") path_ = "standard output";
    file_ = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  } else if (::stat(path_.c_str(), &facts) != 0) {
    if (errno == ENOENT && path_.has_filename()) open_draft();
  } else if (!S_ISREG(facts.st_mode)) {
    file_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (::access(path_.c_str(), W_OK) == 0) {
    open_draft();
    if (file_ >= 0) ::fchmod(file_, facts.st_mode & 0777);
  }
  if (file_ < 0) {
    const int code = errno;
    forget_draft();
    throw_file_error(path_, "write", code);
  }
}

OutputFile::~OutputFile() {
  if (file_ >= 0) ::close(file_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
  forget_draft();
}

void OutputFile::open_draft() {
  target_ = follow_links(path_);
#ifdef O_TMPFILE
  // A draft with no name vanishes with the process, however that ends.
  const fs::path folder = target_.has_parent_path() ? target_.parent_path() : ".";
  file_ = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (file_ >= 0 && ::access(descriptor_path(file_).c_str(), F_OK) == 0) return;
  if (file_ >= 0) ::close(file_);
#endif
  name_draft();
  file_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

void OutputFile::name_draft() {
  draft_ = target_.parent_path() / (".ifcsdf-draft-" + std::to_string(std::random_device{}()));
  replace_named_draft(nullptr, draft_.c_str());
}

void OutputFile::forget_draft() {
  if (!draft_.empty()) replace_named_draft(draft_.c_str(), nullptr);
  draft_.clear();
}

void OutputFile::discard_drafts() noexcept {
  for (const std::atomic<const char*>& slot : named_drafts) {
    if (const char* name = slot.load()) ::unlink(name);
  }
}

void OutputFile::fail() const { throw_file_error(path_, "write", errno); }

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) bytes.remove_prefix(count);
  }
}

void OutputFile::write_at(std::uint64_t offset, std::string_view bytes) {
  if (::lseek(file_, static_cast<off_t>(offset), SEEK_SET) < 0) fail();
  write(bytes);
  if (::lseek(file_, 0, SEEK_END) < 0) fail();
}

void OutputFile::commit() {
  if (!target_.empty()) {
    // An old file gives way only to bytes that are safely on the disk.
    if (::access(target_.c_str(), F_OK) == 0 && ::fsync(file_) != 0 && errno != EINVAL) fail();
    if (draft_.empty()) {
      name_draft();
      const std::string unnamed = descriptor_path(file_);
      if (::linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
        fail();
      }
    }
  }
  if (::close(std::exchange(file_, -1)) != 0) fail();
  if (!target_.empty() && ::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  forget_draft();
}

}  // namespace ifcsdf
