// The field of a swept disk: the distance to its path, less the radius, and cut off flat at the
// ends.
//
// It is the least over the pieces of the path. A joint is no surface, so a piece leaves a buried
// end out of account for points on its own side of it. A point inside the solid thus gets its depth
// from the piece that it is in, and every other piece gives it a positive distance.
#if defined(IFCSDF_FIELD_SWEPT_DISK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_SWEPT_DISK_INL_H
#undef IFCSDF_FIELD_SWEPT_DISK_INL_H
#else
#define IFCSDF_FIELD_SWEPT_DISK_INL_H
#endif

#include "base/tolerances.h"
#include "field/safe_step-inl.h"
#include "field/swept_disk.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A point against one piece, in that piece's frame.
template <class Real>
struct PieceOffset {
  Real core;          ///< The distance from the path, across it.
  Vec3<Real> away;    ///< Its gradient.
  Real core_reach;    ///< See safe_step-inl.h.
  Real past[2];       ///< The first and the last end, or hugely negative where one does not count.
  glm::dvec3 end[2];  ///< Their outward normals.

  HWY_INLINE PieceOffset(const SweptDiskField::Piece& piece, const Vec3<Real>& p) {
    const Real rho = axis_distance(p);
    if (piece.bend == 0) {
      const FieldValue<Real> axis = revolved<Real>({rho, 1.0, 0.0}, p, rho);
      core = axis.distance;
      away = axis.gradient;
      core_reach = infinity;
      end[0] = {0, 0, -1};
      end[1] = {0, 0, 1};
    } else {
      // Past an end, the section is that in the end's plane.
      const auto past_end = abs(p.y) * piece.half.x >= p.x * piece.half.y;
      const Real cosine = select(past_end, piece.half.x, p.x * inverse_length(rho));
      const Real sine = select(past_end, copysign(piece.half.y, p.y), p.y * inverse_length(rho));
      const Real outward = p.x * cosine + p.y * sine - piece.bend;
      core = sqrt(outward * outward + p.z * p.z);
      away = select(core > tolerance::tiny_divisor,
                    Vec3<Real>{outward * cosine, outward * sine, p.z} * inverse_length(core),
                    Vec3<Real>::of({0, 0, 1}));
      core_reach = circle_reach(core, rho, piece.bend);
      end[0] = {-piece.half.y, -piece.half.x, 0};
      end[1] = {-piece.half.y, piece.half.x, 0};
    }
    constexpr double nowhere = -1e30;
    for (int i = 0; i < 2; ++i) {
      past[i] = p.dot(Vec3<Real>::of(end[i])) - (piece.bend == 0 ? piece.half.x : 0);
      past[i] = select(past[i] > piece.buried[i], past[i], nowhere);
    }
  }

  /// The signed distance to the disk or the ring, within its plane.
  [[nodiscard]] HWY_INLINE Real section(const SweptDiskField& disk) const {
    return disk.inner_radius > 0 ? max(core - disk.radius, disk.inner_radius - core)
                                 : core - disk.radius;
  }
};

template <class Real>
HWY_INLINE FieldValue<Real> field(const SweptDiskField& disk, const Vec3<Real>& p) {
  FieldValue<Real> least{infinity, Vec3<Real>::of({0, 0, 1})};
  for (const SweptDiskField::Piece& piece : disk.pieces) {
    const PieceOffset<Real> offset{piece, (p - piece.origin).transformed(piece.to_local)};
    const Real section = offset.section(disk);
    const PlanarValue<Real> joined = quadrant(section, max(offset.past[0], offset.past[1]));
    const Vec3<Real> end = select(offset.past[0] > offset.past[1], Vec3<Real>::of(offset.end[0]),
                                  Vec3<Real>::of(offset.end[1]));
    const auto on_bore =
        offset.core < (disk.inner_radius > 0 ? (disk.radius + disk.inner_radius) / 2 : 0);
    const Vec3<Real> gradient =
        (end * joined.y).moved(offset.away, select(on_bore, -joined.x, joined.x));
    least.gradient = select(joined.distance < least.distance,
                            gradient.transformed(glm::transpose(piece.to_local)), least.gradient);
    least.distance = min(least.distance, joined.distance);
  }
  return least;
}

/// For some of its pieces. Each is the intersection of a whole tube with the planes of its ends.
template <class Real>
HWY_INLINE Probe<Real> probe(const SweptDiskField& disk,
                             std::span<const SweptDiskField::Piece> pieces, const Rays<Real>& rays,
                             double level) {
  Probe<Real> least{infinity, infinity};
  for (const SweptDiskField::Piece& piece : pieces) {
    const auto [p, v] = rays.in(piece.origin, piece.to_local);
    const PieceOffset<Real> offset{piece, p};
    const Real section = offset.section(disk);
    const Real slope = offset.away.dot(v);
    Real to_walls = wall_step(offset.core, slope, offset.core_reach, disk.radius, level);
    if (disk.inner_radius > 0)
      to_walls =
          min(to_walls, wall_step(offset.core, slope, offset.core_reach, disk.inner_radius, level));
    IntersectionStep<Real> step{level};
    // Past the end of a bend, `core` is not the distance from the whole circle.
    const Real past = max(offset.past[0], offset.past[1]);
    step.add(section, piece.bend == 0 ? to_walls : select(past > 0.0, 0.0, to_walls));
    for (int i = 0; i < 2; ++i)
      step.add(offset.past[i],
               plane_step(offset.past[i], v.dot(Vec3<Real>::of(offset.end[i])), level));
    const Probe<Real> found = step.probe(quadrant(section, past).distance);
    least = {min(least.distance, found.distance), min(least.step, found.step)};
  }
  return least;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
