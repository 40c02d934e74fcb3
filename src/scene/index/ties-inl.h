// When two distances count as equal, so that the element with the lower number wins.
#if defined(IFCSDF_SCENE_INDEX_TIES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_INDEX_TIES_INL_H
#undef IFCSDF_SCENE_INDEX_TIES_INL_H
#else
#define IFCSDF_SCENE_INDEX_TIES_INL_H
#endif

#include "base/lanes-inl.h"
#include "base/tolerances.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// The greatest distance that ties with this one.
template <class Real>
HWY_INLINE Real tie_limit(Real distance) {
  return distance + tolerance::tie_distance + tolerance::tie_share * abs(distance);
}

/// Whether a ray's crossing at t takes the place of its best so far. Instances are in the order of
/// their elements, so the lower number wins a tie.
template <class Real>
HWY_INLINE MaskOf<Real> is_better_crossing(Real t, Real instance, Real best, Real best_instance) {
  return t < infinity && (tie_limit(t) < best || instance < best_instance ||
                          (instance <= best_instance && t < best));
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
