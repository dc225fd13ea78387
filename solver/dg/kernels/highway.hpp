// How Highway builds a file of kernels: for AVX-512, AVX2 and the compiler's baseline. Its library
// is not linked, because that library's start-up code does not run under every valgrind.
#pragma once

#include <string_view>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __FINITE_MATH_ONLY__
#error "shortpulse gives wrong answers under fast math; add -fno-fast-math to its flags"
#endif

#define HWY_IS_DEBUG_BUILD 0  // its assertions would need that library
#ifdef __x86_64__
// The bits below HWY_AVX3 are its later variants, which are never chosen and vary with the release.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | (HWY_AVX3 - 1))
#else
// Only the baseline. The second switch keeps Highway from asking for ARM's crypto extension.
#define HWY_COMPILE_ONLY_STATIC
#define TOOLCHAIN_MISS_SYS_AUXV_H
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#endif

/// A function as it was built for the target of that name, or null if it was not.
#define SHORTPULSE_BUILT_FOR(target, function)                                                     \
  shortpulse::detail::built_for(target, &HWY_STATIC_DISPATCH(function), HWY_CHOOSE_AVX2(function), \
                                HWY_CHOOSE_AVX3(function))

namespace shortpulse::detail {

template <class Function>
Function built_for(std::string_view target, Function portable, std::type_identity_t<Function> avx2,
                   std::type_identity_t<Function> avx512) {
  if (target == "avx512") return avx512;
  return target == "avx2" ? avx2 : portable;
}

}  // namespace shortpulse::detail
