// Reads the images of textures: embedded ones, and files in the archive or beside the model.
#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "ifc/document.h"
#include "ifcsdf/style.h"
#include "step/source.h"

namespace ifcsdf::ifc {

class Diagnostics;

/// Reads IfcSurfaceTextures, decoding each image once. For one thread at a time.
class Textures {
 public:
  /// Image files are looked for in the source's archive, and in `folder` unless that is empty.
  Textures(const step::Source& source, std::filesystem::path folder)
      : source_{source}, folder_{std::move(folder)} {}

  /// Throws EntityError if the image is missing, damaged, remote or outside the model's folder.
  [[nodiscard]] std::shared_ptr<const Texture> read(Entity texture, Diagnostics& warnings);

 private:
  /// All that was made of one image, or why nothing can be.
  struct CachedImage {
    std::vector<std::shared_ptr<const Texture>> textures;
    std::string failure;
  };

  [[nodiscard]] Image image_of(Entity texture, Diagnostics& warnings) const;
  [[nodiscard]] Image image_at(const std::string& url) const;

  const step::Source& source_;
  std::filesystem::path folder_;
  std::map<std::string, CachedImage> images_;  ///< By address, or by number for an embedded image.
  std::int64_t pixels_ = 0;
};

}  // namespace ifcsdf::ifc
