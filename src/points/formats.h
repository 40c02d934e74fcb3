// The way into this folder: chooses the reader or the writer for a file. Each format has a
// sub-folder, and a new one needs a line in `open_reader` and in `open_writer`.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include "ifcsdf/codecs.h"
#include "points/reader.h"
#include "points/writer.h"

namespace ifcsdf::points {

/// The bytes of a file, through a codec if one takes it. Throws FileError.
[[nodiscard]] Input open_input(const std::filesystem::path& path, const Codecs& codecs,
                               const Warn& warn);

/// Tells the format by the first bytes, whatever the file's name.
[[nodiscard]] std::unique_ptr<Reader> open_reader(Input input, const ReadOptions& options = {});

/// A codec's sink if one takes the path, and otherwise the file itself. Throws Error.
[[nodiscard]] std::unique_ptr<ByteSink> create_sink(const std::filesystem::path& path,
                                                    const Codecs& codecs);

/// Why rows cannot be written to a file of this name, or nothing if they can.
[[nodiscard]] std::string unwritable_because(const std::filesystem::path& path, RowKind rows);

/// Picks the format by the path's extension; with none it is CSV.
[[nodiscard]] std::unique_ptr<Writer> open_writer(std::unique_ptr<ByteSink> sink,
                                                  WriteOptions options);

}  // namespace ifcsdf::points
