#include "step/source.h"

#include <algorithm>

#include "base/text.h"
#include "base/unicode.h"
#include "ifcsdf/error.h"
#include "step/compression.h"

namespace ifcsdf::step {
namespace {

std::string to_utf8(std::string_view bytes, Encoding encoding) {
  std::string text;
  text.reserve(bytes.size() / encoding.unit_size);
  char32_t pending = 0;
  encoding.append(text, bytes, pending);
  return text;
}

void refuse_other_formats(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == text.npos) throw Error{"the file is empty"};
  const std::string head = upper_case(text.substr(first, 2000));
  const auto mentions = [&](std::string_view word) { return head.find(word) != head.npos; };
  const std::string advice = "; export the model as IFC2X3, IFC4 or IFC4X3 in STEP text (.ifc)";
  if (head[0] == '<') {
    if (mentions("<HTML") || mentions("<!DOCTYPE HTML")) {
      throw Error{"not an IFC file but a web page"};
    }
    if (mentions("IFC") || mentions("ISO_10303_28")) {
      throw Error{"ifcXML is not supported" + advice};
    }
    throw Error{"not an IFC file but XML"};
  }
  if (head[0] == '{' || head[0] == '[') {
    throw Error{"IFC5 and other JSON are not supported" + advice};
  }
  constexpr std::pair<std::string_view, std::string_view> packers[] = {
      {"\x1F\x8B", "gzip over and over"}, {"BZh", "bzip2"},        {"\3757zXZ", "xz"},
      {"\x28\xB5\x2F\xFD", "Zstandard"},  {"7z\xBC\xAF", "7-Zip"}, {"Rar!", "RAR"}};
  for (const auto& [mark, name] : packers) {
    if (!text.starts_with(mark)) continue;
    throw Error{"the file is packed with " + std::string{name} + "; unpack it first"};
  }
  if (text.size() > 512 && text.substr(257, 5) == "ustar") {
    throw Error{"the file is a tar archive; unpack it first"};
  }
  if (head.starts_with("VERSION HTTPS://GIT-LFS")) {
    throw Error{"not an IFC file but a Git LFS pointer"};
  }
}

}  // namespace

Source::Source(std::string_view bytes) : text_{bytes} {
  const std::uint64_t limit = max_unpacked_size(bytes.size());
  // Web servers may pack a gzip file once more.
  for (int layer = 0; layer < 2 && is_gzip(text_); ++layer) {
    text_ = gunzipped_ = unpack_gzip(text_, limit);
  }
  if (text_.starts_with("PK\3\4") || text_.starts_with("PK\5\6")) {
    unpack(archive_.emplace(text_, limit));
  }
  if (const Encoding encoding = Encoding::of(text_); encoding.unit_size > 1) {
    text_ = copy_ = to_utf8(text_, encoding);
  }
  while (text_.starts_with(utf8_mark)) text_.remove_prefix(utf8_mark.size());
  refuse_other_formats(text_);
}

void Source::unpack(const Archive& archive) {
  std::vector<std::size_t> models;
  bool has_xml = false;
  for (std::size_t i = 0; i < archive.names().size(); ++i) {
    const std::string name = upper_case(archive.names()[i]);
    if (name.ends_with(".IFC") && !name.starts_with("__MACOSX/")) models.push_back(i);
    has_xml = has_xml || name.ends_with(".IFCXML");
  }
  if (models.empty()) {
    throw Error{has_xml ? "the archive holds ifcXML, which is not supported"
                        : "the archive holds no .ifc file"};
  }
  member_ = archive.names()[models[0]];
  other_models_ = models.size() - 1;
  text_ = copy_ = archive.read(models[0]);
}

}  // namespace ifcsdf::step
