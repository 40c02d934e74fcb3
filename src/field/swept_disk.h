// A disk or a ring swept along a smooth path, laid out for its field in swept_disk-inl.h.
#pragma once

#include <optional>

#include "geometry/sweeps/sweeps.h"

namespace ifcsdf {

struct SweptDiskField {
  /// The field tries every piece for each point. With more, a search among patches is quicker.
  static constexpr std::size_t max_pieces = 12;

  /// The solid along one line of the path, or along one arc of at most a quarter turn. A line runs
  /// along z, and an arc about z with its middle on +x. Both reach equally far to either side.
  struct Piece {
    glm::dvec3 origin;
    glm::dmat3 to_local;
    glm::dvec2 half;  ///< Half a line's length in x, or the cosine and sine of half an arc's sweep.
    double bend;      ///< An arc's radius, or 0 for a line.

    /// Up to this distance past its first and its last end, that end is no surface, since it is
    /// buried in the next piece. Minus infinity at an end of the path.
    std::array<double, 2> buried;

    [[nodiscard]] Placement placement() const { return {origin, glm::transpose(to_local)}; }
  };

  /// The tube under a rigid map. None if it has a mitre, too many pieces, or one that is so short
  /// or so tightly bent that its neighbours would have to know of its end.
  [[nodiscard]] static std::optional<SweptDiskField> of(const Tube& tube, const Affine& map);

  /// In the piece's frame.
  [[nodiscard]] Box bounds_of(const Piece& piece) const;

  std::vector<Piece> pieces;
  double radius;
  double inner_radius;  ///< 0 if it has no bore.
};

}  // namespace ifcsdf
