#include "base/output_file.h"
#include "ifcsdf/codecs.h"

namespace ifcsdf {
namespace {

class FileSink final : public ByteSink {
 public:
  explicit FileSink(const std::filesystem::path& path) : file_{path} {}
  void write(std::string_view bytes) override { file_.write(bytes); }
  void write_at(std::uint64_t offset, std::string_view bytes) override {
    file_.write_at(offset, bytes);
  }
  void commit() override { file_.commit(); }

 private:
  OutputFile file_;
};

}  // namespace

std::unique_ptr<ByteSink> ByteSink::file(const std::filesystem::path& path) {
  return std::make_unique<FileSink>(path);
}

}  // namespace ifcsdf
