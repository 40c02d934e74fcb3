// The file that loaded elements come from. Loading keeps only its bytes, and they are indexed again
// when a filter or a key first needs them.
#pragma once

#include <mutex>

#include "base/mapped_file.h"
#include "ifc/facts/facts.h"
#include "ifcsdf/model.h"
#include "step/source.h"

namespace ifcsdf {

/// What a storey's elevation rests on, from the surest.
enum class StoreyHeight : std::uint8_t {
  stated,
  of_walls,   ///< Or of columns or spaces.
  of_others,  ///< Such as windows, which need not reach the floor.
  unknown,
};

class SourceFile {
 public:
  explicit SourceFile(const std::filesystem::path& file);

  /// With no owner, it copies the bytes.
  SourceFile(const ModelBytes& given, std::shared_ptr<const void> owner);

  /// For loading, after which the pages of a mapped file are given back.
  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  void end_loading() const;

  /// Safe from any thread. Throws Error if the file has been overwritten.
  [[nodiscard]] const ifc::Facts& facts() const;

  std::shared_ptr<const std::filesystem::path> path;
  bool is_ifc2x3 = false;
  std::string project_id;  ///< The GlobalId of its first IfcProject.
  std::string time_stamp;  ///< As its header has it.
  std::vector<std::vector<std::pair<Storey, StoreyHeight>>> buildings;  ///< In the model's frame.

 private:
  struct Opened {
    Opened(std::string_view bytes, bool copies);

    std::string copy;
    step::Source source;
    ifc::Document document;
    ifc::Facts facts;
  };

  std::optional<MappedFile> mapped_;
  std::shared_ptr<const void> owner_;
  std::string_view bytes_;
  mutable std::mutex opening_;
  mutable std::unique_ptr<const Opened> opened_;
};

}  // namespace ifcsdf
