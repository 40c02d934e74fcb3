#include "scene/kernels.h"

#include <bit>
#include <cfloat>
#include <utility>

#include "geometry/roots.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/kernels.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
#include <hwy/highway.h>

// With forced inlining, a sanitizer makes functions that take Clang many minutes to compile.
#if HWY_IS_ASAN
#undef HWY_INLINE
#define HWY_INLINE inline
#endif

// For a lambda in a kernel: a call would spill every vector register.
#undef IFCSDF_LAMBDA
#if HWY_IS_ASAN
#define IFCSDF_LAMBDA HWY_ATTR
#else
#define IFCSDF_LAMBDA HWY_ATTR __attribute__((always_inline))
#endif

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

// Each of these builds on those above it.
// clang-format off
#include "scene/lanes-inl.h"
#include "scene/walk-inl.h"
#include "scene/patch_distance-inl.h"
#include "scene/patch_crossing-inl.h"
#include "scene/point_sieve-inl.h"
#include "scene/ray_sieve-inl.h"
#include "scene/tile_distance-inl.h"
#include "scene/ray_trace-inl.h"
#include "scene/scattered_rays-inl.h"
#include "scene/ray_kernels-inl.h"
// clang-format on

const Kernels& kernels() {
  static constexpr Kernels table{measure, normalise, trace_packet, add_crossings};
  return table;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ifcsdf {

HWY_EXPORT(kernels);

const Kernels& Kernels::best() { return HWY_DYNAMIC_DISPATCH(kernels)(); }

}  // namespace ifcsdf
#endif
