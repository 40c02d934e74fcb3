#include "ifc/textures.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "ifc/axes.h"
#include "ifc/diagnostics.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

namespace fs = std::filesystem;

/// IFC4 put one more attribute before those of each kind of texture.
Attribute subtype_attribute(Entity texture, int index) {
  return texture[(texture.document().is_ifc2x3() ? 4 : 5) + index];
}

/// Some exporters put alpha first. Then the first byte is always opaque, and the last, where it is
/// not, mostly makes a grey with the two before it.
bool has_alpha_first(const Image& image) {
  std::int64_t greys = 0;
  for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
    const std::uint8_t* pixel = &image.rgba[i];
    if (pixel[0] != 255) return false;
    if (pixel[3] != 255) greys += pixel[1] == pixel[3] && pixel[2] == pixel[3] ? 1 : -1;
  }
  return greys > 0;
}

Image pixel_image(Entity texture, Diagnostics& warnings) {
  const std::size_t width = subtype_attribute(texture, 0).integer(1, Image::max_pixels);
  std::size_t height = subtype_attribute(texture, 1).integer(1, Image::max_pixels);
  const std::size_t channels = subtype_attribute(texture, 2).integer(1, 4);
  const Attribute pixels = subtype_attribute(texture, 3);
  if (width * height > Image::max_pixels) {
    throw Error{
        fmt::format("{} x {} is past the limit of {} pixels", width, height, Image::max_pixels)};
  }
  if (const std::size_t count = pixels.size(); count != width * height) {
    const std::string claim =
        fmt::format("it claims {} x {} pixels but has {}", width, height, count);
    if (count == 0 || count % width != 0 || count > width * height) throw Error{claim};
    height = count / width;
    warnings.add(texture, fmt::format("{}, which are read as {} rows", claim, height));
  }
  Image image{static_cast<int>(width), static_cast<int>(height),
              std::vector<std::uint8_t>(4 * width * height)};
  std::vector<std::uint8_t> bytes;
  std::size_t i = 0;
  for (const Attribute pixel : pixels) {
    bytes.clear();
    if (!pixel.value().append_binary(bytes) || bytes.size() < channels) {
      pixels.fail("has a pixel with too few bytes");
    }
    std::uint8_t* out = &image.rgba[4 * ((height - 1 - i / width) * width + i % width)];
    for (std::size_t k = 0; k < 3; ++k) out[k] = bytes[channels < 3 ? 0 : k];
    out[3] = channels % 2 == 0 ? bytes[channels - 1] : 255;
    ++i;
  }
  if (has_alpha_first(image)) {
    warnings.add(texture, "its pixels seem to have alpha first, and are read so");
    for (auto pixel = image.rgba.begin(); pixel != image.rgba.end(); pixel += 4) {
      std::rotate(pixel, pixel + 1, pixel + 4);
    }
  }
  return image;
}

Image blob_image(Entity texture) {
  std::vector<std::uint8_t> file;
  if (!subtype_attribute(texture, 1).value().append_binary(file)) throw Error{"it holds no image"};
  return Image::decode(file);
}

std::string percent_decoded(std::string_view url) {
  std::string result;
  for (std::size_t i = 0; i < url.size(); ++i) {
    const bool escaped = url[i] == '%' && i + 2 < url.size() && step::hex_digit(url[i + 1]) >= 0 &&
                         step::hex_digit(url[i + 2]) >= 0;
    result +=
        escaped ? static_cast<char>(step::hex_digit(url[i + 1]) * 16 + step::hex_digit(url[i + 2]))
                : url[i];
    if (escaped) i += 2;
  }
  return result;
}

/// Where to look, relative to the model. An absolute path is one on the author's machine, so only
/// its file name is tried.
std::vector<fs::path> relative_paths(std::string url) {
  std::ranges::replace(url, '\\', '/');
  if (upper_case(url).starts_with("FILE:")) {
    url.erase(0, 5);
  } else if (url.find("://") != url.npos || url.starts_with("//")) {
    throw Error{"it is remote, and is not fetched"};
  }
  std::vector<fs::path> paths;
  for (const std::string& text : {url, percent_decoded(url)}) {
    if (text.find('\0') != text.npos) continue;
    const fs::path path = fs::path{text}.lexically_normal();
    const bool absolute = path.is_absolute() || text.find(':') == 1;
    paths.push_back(absolute ? path.filename() : path);
  }
  return paths;
}

bool leads_out(const fs::path& relative) { return relative.empty() || *relative.begin() == ".."; }

glm::dmat3 texture_transform(Attribute reference) {
  const glm::dmat4 m = read_operator(reference, 1);
  return {m[0].x, m[0].y, 0, m[1].x, m[1].y, 0, m[3].x, m[3].y, 1};
}

}  // namespace

std::shared_ptr<const Texture> Textures::read(Entity texture, Diagnostics& warnings) {
  Texture wanted{{}, texture[0].flag(), texture[1].flag(), texture_transform(texture[3])};
  CachedImage& cached =
      images_[texture.is(IfcImageTexture) ? "@" + subtype_attribute(texture, 0).text()
                                          : std::to_string(texture.id())];
  for (const std::shared_ptr<const Texture>& made : cached.textures) {
    if (made->repeat_s == wanted.repeat_s && made->repeat_t == wanted.repeat_t &&
        made->transform == wanted.transform) {
      return made;
    }
  }
  if (!cached.failure.empty()) throw EntityError{cached.failure};
  if (pixels_ >= limits::texture_pixels_in_model) {
    texture.fail(fmt::format("the model is past the limit of {} texture pixels",
                             limits::texture_pixels_in_model));
  }
  try {
    wanted.image =
        cached.textures.empty() ? image_of(texture, warnings) : cached.textures[0]->image;
  } catch (const EntityError& error) {
    throw EntityError{cached.failure = error.what()};
  } catch (const Error& error) {
    throw EntityError{cached.failure = texture.message(abridged(error.what()))};
  }
  pixels_ += std::int64_t{wanted.image.width} * wanted.image.height;
  return cached.textures.emplace_back(std::make_shared<const Texture>(std::move(wanted)));
}

Image Textures::image_of(Entity texture, Diagnostics& warnings) const {
  if (texture.is(IfcPixelTexture)) return pixel_image(texture, warnings);
  if (texture.is(IfcBlobTexture)) return blob_image(texture);
  const std::string url = subtype_attribute(texture, 0).text();
  try {
    return image_at(url);
  } catch (const Error& error) {
    texture.fail(fmt::format("cannot read \"{}\": {}", abridged(url), abridged(error.what())));
  }
}

Image Textures::image_at(const std::string& url) const {
  for (const fs::path& path : relative_paths(url)) {
    if (const step::Archive* archive = source_.archive()) {
      const std::string name = (fs::path{source_.member()}.parent_path() / path).lexically_normal();
      for (std::size_t i = 0; i < archive->names().size(); ++i) {
        if (!equal_ignoring_case(archive->names()[i], name)) continue;
        const std::string file = archive->read(i);
        return Image::decode({reinterpret_cast<const std::uint8_t*>(file.data()), file.size()});
      }
    }
    if (!path.empty() && leads_out(path)) throw Error{"it leads out of the model's folder"};
    std::error_code failure;
    const fs::path file = fs::canonical(folder_ / path, failure);
    if (folder_.empty() || failure || !fs::is_regular_file(file, failure)) continue;
    // Links may lead anywhere, so it is the real paths that are compared.
    if (leads_out(file.lexically_relative(fs::canonical(folder_, failure)))) {
      throw Error{"it leads out of the model's folder"};
    }
    return Image::read(file);
  }
  throw Error{"it is not beside the model"};
}

}  // namespace ifcsdf::ifc
