#include "step/source.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/text.h"
#include "base/unicode.h"
#include "base/words.h"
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

/// Whether the first lines end in rows of three numbers or more, as a text file of points does.
bool has_rows_of_numbers(std::string_view head) {
  constexpr std::size_t rows_tried = 4;
  std::vector<std::string_view> lines = split(head, "\r\n");
  if (lines.size() > rows_tried) lines.pop_back();  // It may be cut short.
  const auto is_row = [](std::string_view line) {
    return std::ranges::count_if(split(line, " \t,;|\""), [](std::string_view cell) {
             return cell.find_first_not_of("0123456789+-.E") == cell.npos || cell == "NAN";
           }) >= 3;
  };
  const std::size_t count = std::clamp<std::size_t>(lines.size() / 2, 1, rows_tried);
  return !lines.empty() && head.find("ISO-10303") == head.npos && head.find("=IFC") == head.npos &&
         std::ranges::all_of(std::span{lines}.last(count), is_row);
}

/// `head` is the start of the file, in capitals.
void refuse_point_files(std::string_view head) {
  constexpr std::pair<std::string_view, std::string_view> marks[] = {
      {"LASF", "LAS or LAZ"}, {"ASTM-E57", "E57"}, {"PLY\n", "PLY"},      {"PLY\r", "PLY"},
      {"\x93NUMPY", "npy"},   {"# .PCD", "PCD"},   {"VERSION .7", "PCD"}, {"VERSION 0.7", "PCD"}};
  const auto* found =
      std::ranges::find_if(marks, [&](const auto& mark) { return head.starts_with(mark.first); });
  if (found == std::end(marks) && !has_rows_of_numbers(head)) return;
  throw Error{fmt::format(
      "not an IFC file but a scan, or another file of points ({}); the model comes first",
      found != std::end(marks) ? found->second : "text")};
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
  refuse_point_files(head);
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
  // By buildingSMART's agreement CV-2x3-154, the model is the one in the main folder. Those in
  // subfolders are linked to it.
  const auto depth = [&](std::size_t member) {
    const std::vector<std::string_view> folders = split(archive.names()[member], "/");
    return std::ssize(folders) - std::ranges::count(folders, ".");
  };
  std::vector<std::size_t> models;
  std::optional<std::ptrdiff_t> xml_depth;
  for (std::size_t i = 0; i < archive.names().size(); ++i) {
    const std::string name = '/' + upper_case(archive.names()[i]);
    // macOS keeps a file's attributes in a second one, of nearly the same name.
    if (name.starts_with("/__MACOSX/") || name.substr(name.rfind('/')).starts_with("/._")) continue;
    if (name.ends_with(".IFC")) models.push_back(i);
    if (name.ends_with(".IFCXML")) xml_depth = std::min(depth(i), xml_depth.value_or(depth(i)));
  }
  std::ranges::stable_sort(models, {}, depth);
  if (xml_depth && (models.empty() || *xml_depth < depth(models[0])))
    throw Error{"the archive holds ifcXML, which is not supported"};
  if (models.empty()) throw Error{"the archive holds no .ifc file"};
  member_ = archive.names()[models[0]];
  other_models_ = models.size() - 1;
  text_ = copy_ = archive.read(models[0]);
}

}  // namespace ifcsdf::step
