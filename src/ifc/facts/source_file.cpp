#include "ifc/facts/source_file.h"

#include <tbb/task_arena.h>

namespace ifcsdf {

SourceFile::SourceFile(const std::filesystem::path& file)
    : path{std::make_shared<const std::filesystem::path>(file)},
      mapped_{std::in_place, file},
      bytes_{mapped_->bytes()} {}

SourceFile::SourceFile(const ModelBytes& given, std::shared_ptr<const void> owner)
    : path{std::make_shared<const std::filesystem::path>(given.path)},
      owner_{std::move(owner)},
      bytes_{given.bytes} {
  if (owner_) return;
  const auto copy = std::make_shared<const std::string>(bytes_);
  bytes_ = *copy;
  owner_ = copy;
}

void SourceFile::end_loading() const {
  if (mapped_) mapped_->release_pages();
}

SourceFile::Opened::Opened(std::string_view bytes, bool copies)
    : copy{copies ? bytes : ""},
      source{copies ? copy : bytes},
      document{source.text()},
      facts{document} {}

const ifc::Facts& SourceFile::facts() const {
  const std::lock_guard lock{opening_};
  if (opened_) return opened_->facts;
  if (mapped_ && mapped_->is_overwritten()) {
    throw Error{path->string() +
                ": the file has been overwritten since it was loaded; load it again"};
  }
  // Isolated, or this thread could take up a task that asks for the lock again. A mapped file is
  // copied, since it may yet be overwritten.
  tbb::this_task_arena::isolate(
      [&] { opened_ = std::make_unique<const Opened>(bytes_, mapped_.has_value()); });
  end_loading();
  return opened_->facts;
}

}  // namespace ifcsdf
