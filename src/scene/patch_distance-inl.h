// The distance from points to one patch, in the patch's frame.

template <class Real>
struct Separation {
  Real squared;  ///< The squared distance.
  Real side;     ///< Positive in front of the nearest point, and negative behind it.
};

/// A point against an arc that reaches equally far to both sides of +x.
template <class Real>
struct ArcOffset {
  Real radial;  ///< Along the ray from the centre to the arc's nearest point.
  Real aside;   ///< Past the arc's end, or zero.

  /// `half` is the cosine and sine of half the sweep.
  HWY_INLINE ArcOffset(Real x, Real y, glm::dvec2 half) {
    aside = positive(abs(y) * half.x - x * half.y);
    radial = select(aside > 0.0, x * half.x + abs(y) * half.y, sqrt(x * x + y * y));
  }
};

template <Patch::Kind Kind, class Real>
HWY_INLINE Separation<Real> separation(const Boundary& boundary, const Patch& patch,
                                       const Vec3<Real>& p) {
  if constexpr (Kind == Patch::Kind::rectangle) {
    return {squared(positive(abs(p.x) - patch.half.x)) +
                squared(positive(abs(p.y) - patch.half.y)) + p.z * p.z,
            p.z};
  } else if constexpr (Kind == Patch::Kind::polygon) {
    Real outside = 0.0;
    Real to_border = infinity;
    for (const Side& side : std::span{&boundary.sides[patch.detail], patch.side_count}) {
      const Real across = p.x * side.normal.x + (p.y * side.normal.y - side.offset);
      const Real along = p.y * side.normal.x - (p.x * side.normal.y + side.middle);
      outside = max(outside, across);
      to_border =
          min(to_border, across * across + squared(positive(abs(along) - side.half_length)));
    }
    return {select(outside > 0.0, to_border, 0.0) + p.z * p.z, p.z};
  } else {
    // The nearest point lies in the half-plane of the nearest angle, which leaves a 2D problem.
    const Meridian& meridian = boundary.meridians[patch.detail];
    const ArcOffset<Real> turn{p.x, p.y, patch.half};
    const Real rho = turn.radial - meridian.centre.x;
    const Real z = p.z - meridian.centre.y;
    const Real along = rho * meridian.direction.x + z * meridian.direction.y;
    const Real across = rho * meridian.direction.y - z * meridian.direction.x;
    if constexpr (Kind == Patch::Kind::ruled) {
      return {
          squared(turn.aside) + squared(positive(abs(along) - meridian.half.x)) + squared(across),
          across * meridian.facing};
    } else {
      const ArcOffset<Real> arc{along, across, meridian.half};
      const Real height = arc.radial - meridian.radius;
      return {squared(turn.aside) + squared(arc.aside) + squared(height), height * meridian.facing};
    }
  }
}

/// How far points are past each pair of a box's faces; negative between them.
template <class Real>
HWY_INLINE Vec3<Real> excess(const Box& box, const Vec3<Real>& p) {
  return {max(box.min.x - p.x, p.x - box.max.x), max(box.min.y - p.y, p.y - box.max.y),
          max(box.min.z - p.z, p.z - box.max.z)};
}

template <class Real>
HWY_INLINE Real squared_gap(const Vec3<Real>& past) {
  return squared(positive(past.x)) + squared(positive(past.y)) + squared(positive(past.z));
}
