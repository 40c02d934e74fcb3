#include "base/output_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <utility>

#include "base/mapped_file.h"

namespace ifcsdf {

OutputFile::OutputFile(std::filesystem::path path) : path_{std::move(path)}, draft_{path_} {
  draft_ += ".draft" + std::to_string(std::random_device{}());
  file_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file_ < 0) throw_file_error(path_, "write", errno);
}

OutputFile::~OutputFile() {
  if (file_ >= 0) ::close(file_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file_, bytes.data(), bytes.size());
    if (count < 0) throw_file_error(path_, "write", errno);
    bytes.remove_prefix(count);
  }
}

void OutputFile::write_at(std::uint64_t offset, std::string_view bytes) {
  if (::lseek(file_, static_cast<off_t>(offset), SEEK_SET) < 0)
    throw_file_error(path_, "write", errno);
  write(bytes);
  ::lseek(file_, 0, SEEK_END);
}

void OutputFile::commit() {
  if (::close(std::exchange(file_, -1)) != 0 || ::rename(draft_.c_str(), path_.c_str()) != 0) {
    throw_file_error(path_, "write", errno);
  }
  draft_.clear();
}

}  // namespace ifcsdf
