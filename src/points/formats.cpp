#include "points/formats.h"
#include <fmt/format.h>
#include <algorithm>
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/las/las.h"
#include "points/npy/header.h"
#include "points/npy/npy.h"
#include "points/pcd/pcd.h"
#include "points/ply/header.h"
#include "points/ply/ply.h"
#include "points/ptx/ptx.h"
#include "points/text/lines.h"
#include "points/text/text.h"

namespace ifcsdf::points {

Input open_input(const std::filesystem::path& path, const Codecs& codecs, const Warn& warn) {
  std::unique_ptr<ByteSource> source = codecs.decode ? codecs.decode(path, warn) : nullptr;
  if (!source) source = open_file(path);
  return {std::move(source), path == "-" ? "standard input" : path.string()};
}

std::unique_ptr<Reader> open_reader(Input input, const ReadOptions& options) {
  constexpr std::size_t signature_reach = std::size_t{1} << 14;
  const std::string start{input.peek(16)};
  const std::string extension = extension_of(input.name());
  if (start.empty()) input.fail("the file is empty");
  if (start.starts_with("LASF")) return open_las(std::move(input), options);
  if (starts_as_ply(input)) return open_ply(std::move(input), options);
  if (start.starts_with(npy_signature)) return open_npy(std::move(input), options);
  if (start.starts_with("ASTM-E57")) {
    input.fail("E57 needs the Python package's ifcsdf command: install it with the extra [e57]");
  }
  if (start.starts_with("ISO-10303-21")) {
    input.fail("this is a model, not a file of points or rays");
  }
  if (start.starts_with("PK\x03\x04") || start.starts_with("\x1f\x8b")) {
    input.fail("this is an archive or a workbook: unpack it, or save it as CSV");
  }
  if (extension == ".las" || extension == ".laz" || extension == ".ply" || extension == ".npy" ||
      extension == ".e57") {
    input.fail(fmt::format("it does not start as a {} file does", extension));
  }
  const std::string text = peek_lines(input, signature_reach);
  if (starts_as_pcd(text)) return open_pcd(std::move(input), options);
  if (starts_as_ptx(text) || extension == ".ptx") return open_ptx(std::move(input), options);
  if (extension == ".pcd") return open_pcd(std::move(input), options);
  return open_text(std::move(input), options);
}

std::unique_ptr<ByteSink> create_sink(const std::filesystem::path& path, const Codecs& codecs) {
  if (std::unique_ptr<ByteSink> sink = codecs.encode ? codecs.encode(path) : nullptr) return sink;
  if (extension_of(path) == ".laz") {
    throw Error{path.string() +
                ": LAZ needs the Python package's ifcsdf command: install it with the extra [laz]"};
  }
  return ByteSink::file(path);
}

std::string unwritable_because(const std::filesystem::path& path, RowKind rows) {
  const std::string extension = extension_of(path);
  const std::string_view known = rows == RowKind::points
                                     ? ".csv .tsv .txt .xyz .asc .pts .ply .las .laz .npy"
                                     : ".csv .tsv .txt .npy";
  const std::vector<std::string_view> extensions = split(known, " ");
  if (extension.empty() || std::count(extensions.begin(), extensions.end(), extension) != 0) {
    return {};
  }
  return fmt::format("cannot write {} as {}: use one of {}",
                     rows == RowKind::points ? "points" : "hits", extension, known);
}

std::unique_ptr<Writer> open_writer(std::unique_ptr<ByteSink> sink, WriteOptions options) {
  if (const std::string cause = unwritable_because(options.path, options.layout.rows);
      !cause.empty()) {
    throw Error{fmt::format("{}: {}", options.path.string(), cause)};
  }
  const std::string extension = extension_of(options.path);
  const bool is_las = extension == ".las" || extension == ".laz";
  const auto create = is_las                ? (options.layout.las ? create_las_copy : create_las)
                      : extension == ".ply" ? create_ply
                      : extension == ".npy" ? create_npy
                                            : create_text;
  return create(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points
