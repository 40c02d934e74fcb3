// A value for each element of a scene, which a picture shows as a colour and explains in a legend.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// Numbers get a colour scale, which is centred on zero if they have both signs. Categories get a
/// colour each. An element with no value is grey, and the legend counts those.
struct Colouring {
  std::string title{};  ///< Of the legend.

  /// One for each element: a finite number, an index into `categories`, or NaN for no value.
  std::vector<double> values{};

  /// In the order of the legend. If there are none, the values are numbers.
  std::vector<std::string> categories{};

  [[nodiscard]] static Colouring by_class(const Scene& scene);

  /// The lowest storey comes first.
  [[nodiscard]] static Colouring by_storey(const Scene& scene);

  /// By any key that `key_values` takes. `warn` hears if no element has a value.
  [[nodiscard]] static Colouring by_key(const Scene& scene, std::string_view key,
                                        const std::function<void(const std::string&)>& warn = {});

  /// From a text, or none, for each element. Texts that read the same are one category, however
  /// their accents and spaces are encoded. The categories are in the order in which they first
  /// come.
  [[nodiscard]] static Colouring by_text(std::span<const std::optional<std::string>> texts);

  /// Reads a CSV file whose rows each hold a GlobalId and a value. In a table with more columns,
  /// `column` picks that of the values, by its header or by its number from 1. `warn` hears of ids
  /// that match no element, and of elements that get no value. Throws Error, which names the file
  /// and line.
  [[nodiscard]] static Colouring read(const std::filesystem::path& path, const Scene& scene,
                                      const std::function<void(const std::string&)>& warn,
                                      std::string_view column = {});
};

}  // namespace ifcsdf
