// What is exposed of one instance in a fused scene. Instances share their parts, and most patches
// meet no neighbour. So the part stays as it is, and the instance hides each patch that is buried
// even partly. What is left of those is a small part of its own. union/exposure.cpp works that out.
#pragma once

#include "field/part.h"

namespace ifcsdf {

struct SceneIndex;

/// The patches of a part that look at others of it across a narrow gap. They are found once for all
/// its instances.
class OwnGaps {
 public:
  [[nodiscard]] std::span<const std::uint32_t> patches(const SceneIndex& index,
                                                       std::uint32_t instance);

 private:
  std::once_flag found_;
  std::vector<std::uint32_t> patches_;
};

/// It is worked out on first use, and any thread may ask for anything.
class Exposure final : private Fragmenter {
 public:
  /// The index and the gaps must outlive it.
  Exposure(const SceneIndex& unfused, std::uint32_t instance, OwnGaps& own_gaps)
      : index_{unfused}, own_gaps_{own_gaps}, instance_{instance}, fragments_{*this} {}

  [[nodiscard]] const Part& fragments() const { return fragments_; }

  /// For each patch of the instance's part, or empty if none is hidden.
  [[nodiscard]] const std::vector<bool>& hidden() const {
    static_cast<void>(fragments_.boundary());
    return hidden_;
  }

  [[nodiscard]] bool hides_any() const { return !hidden().empty(); }

  /// Of the part's patches that are not hidden, if some are.
  [[nodiscard]] const MassProperties& unhidden_mass_properties() const;

 private:
  [[nodiscard]] const Part& whole() const override;
  [[nodiscard]] std::unique_ptr<const Boundary> make_fragments() const override;

  const SceneIndex& index_;
  OwnGaps& own_gaps_;
  std::uint32_t instance_;
  mutable std::once_flag measured_;
  mutable std::vector<bool> hidden_;  ///< It is made with the fragments.
  mutable std::unique_ptr<const MassProperties> unhidden_;
  Part fragments_;
};

}  // namespace ifcsdf
