#include "cli/textures.h"

#include "ifcsdf/model.h"

namespace ifcsdf::cli {

decltype(RenderOptions::texture) texture_chooser(const std::vector<TextureChoice>& choices) {
  std::vector<std::pair<std::string, std::shared_ptr<const Texture>>> textures;
  textures.reserve(choices.size());
  for (const TextureChoice& choice : choices) {
    textures.emplace_back(choice.ifc_class,
                          std::make_shared<Texture>(Texture{Image::read(choice.image)}));
  }
  return [textures](const Element& element) {
    std::shared_ptr<const Texture> for_all;
    std::shared_ptr<const Texture> for_class;
    for (const auto& [ifc_class, texture] : textures) {
      if (ifc_class.empty()) {
        for_all = texture;
      } else if (is_or_is_part_of(element, ifc_class)) {
        for_class = texture;
      }
    }
    return for_class ? for_class : for_all;
  };
}

}  // namespace ifcsdf::cli
