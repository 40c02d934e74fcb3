#include "base/mapped_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "ifcsdf/error.h"

namespace ifcsdf {

void throw_file_error(const std::filesystem::path& path, std::string_view verb, int code) {
  throw FileError{path.string() + ": cannot " + std::string{verb} + ": " +
                      std::generic_category().message(code),
                  code};
}

MappedFile::MappedFile(const std::filesystem::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw_file_error(path, "open", errno);
  if (::fstat(file, &status_) == 0 && S_ISREG(status_.st_mode) && status_.st_size > 0) {
    void* mapping = ::mmap(nullptr, status_.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    if (mapping != MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr)
      mapping_ = mapping;
      size_ = status_.st_size;
      std::error_code no_working_folder;
      path_ = std::filesystem::absolute(path, no_working_folder);
      ::close(file);
      return;
    }
  }
  std::array<char, 1 << 16> block{};
  ssize_t count = 0;
  do {
    count = ::read(file, block.data(), block.size());
    if (count > 0) copy_.append(block.data(), count);
  } while (count > 0 || (count < 0 && errno == EINTR));
  const int code = errno;
  ::close(file);
  if (count < 0) throw_file_error(path, "read", code);
}

MappedFile::~MappedFile() {
  if (mapping_ != nullptr) ::munmap(mapping_, size_);
}

std::string_view MappedFile::bytes() const {
  return mapping_ != nullptr ? std::string_view{static_cast<const char*>(mapping_), size_} : copy_;
}

bool MappedFile::is_overwritten() const {
  struct stat now {};
  if (mapping_ == nullptr || ::stat(path_.c_str(), &now) != 0) return false;
  return now.st_dev == status_.st_dev && now.st_ino == status_.st_ino &&
         (now.st_size != status_.st_size || now.st_mtim.tv_sec != status_.st_mtim.tv_sec ||
          now.st_mtim.tv_nsec != status_.st_mtim.tv_nsec);
}

void MappedFile::release_pages() const {
  if (mapping_ != nullptr) ::madvise(mapping_, size_, MADV_DONTNEED);
}

}  // namespace ifcsdf
