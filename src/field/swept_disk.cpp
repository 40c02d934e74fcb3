#include "field/swept_disk.h"

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"

namespace ifcsdf {
namespace {

SweptDiskField::Piece piece_for(const Segment& segment) {
  constexpr std::array joints{tolerance::tube_joint, tolerance::tube_joint};
  const glm::dvec3 middle = segment.point(0.5);
  if (segment.is_line()) {
    return {middle,
            glm::transpose(Placement::from_axis(middle, segment.derivative(0)).axes),
            {segment.length() / 2, 0},
            0,
            joints};
  }
  const Placement frame = Placement::from_axes(
      segment.centre(), glm::cross(glm::normalize(segment.x_axis()), segment.y_axis()),
      middle - segment.centre());
  return {frame.origin, glm::transpose(frame.axes), at_angle(segment.sweep() / 2),
          glm::length(segment.x_axis()), joints};
}

/// The least distance from the plane of one end of the piece to the disk at its other end.
double span_of_ends(const SweptDiskField::Piece& piece, double radius) {
  return 2 * piece.half.x * (piece.bend == 0 ? 1 : (piece.bend - radius) * piece.half.y);
}

}  // namespace

std::optional<SweptDiskField> SweptDiskField::of(const Tube& tube, const Affine& map) {
  const Curve path = with_short_arcs(tube.directrix, pi / 2 + tolerance::zero_angle);
  if (path.size() > max_pieces) return std::nullopt;
  SweptDiskField field{{}, tube.radius, tube.inner_radius};
  for (std::size_t i = 0, last = path.size() - 1; i < path.size(); last = i++) {
    const double kink = glm::distance(glm::normalize(path[last].derivative(1)),
                                      glm::normalize(path[i].derivative(0)));
    const bool has_mitre = (i > 0 || tube.closed) && kink * tube.radius > tolerance::tube_joint;
    field.pieces.push_back(piece_for(path[i].transformed(map.matrix())));
    if (has_mitre || (!path[i].is_line() && field.pieces.back().bend < tube.radius))
      return std::nullopt;
  }
  if (tube.closed) return field;
  const double greatest_depth =
      tube.inner_radius > 0 ? (tube.radius - tube.inner_radius) / 2 : tube.radius;
  for (const Piece& end : {field.pieces.front(), field.pieces.back()}) {
    if (path.size() > 1 && span_of_ends(end, tube.radius) < greatest_depth) return std::nullopt;
  }
  field.pieces.front().buried[0] = field.pieces.back().buried[1] = -infinity;
  return field;
}

Box SweptDiskField::bounds_of(const Piece& piece) const {
  if (piece.bend == 0) return {{-radius, -radius, -piece.half.x}, {radius, radius, piece.half.x}};
  const double outer = piece.bend + radius;
  return {{(piece.bend - radius) * piece.half.x, -outer * piece.half.y, -radius},
          {outer, outer * piece.half.y, radius}};
}

}  // namespace ifcsdf
