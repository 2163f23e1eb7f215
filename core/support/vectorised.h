#pragma once

#include "core/support/numbers.h"

/// Inner loops in wider registers than the build may assume.
namespace stabscope {

/// The operator of std::complex tests each product for NaN, which keeps a loop out of the vector registers.
[[nodiscard]] inline Complex plainProduct(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}
[[nodiscard]] inline double plainProduct(double a, double b) {
    return a * b;
}

#if defined(__x86_64__)
[[nodiscard]] inline bool hasWideRegisters() {
    return __builtin_cpu_supports("avx2") != 0;
}

/// Compiles the loop for AVX2 without fused multiply-add, so the results are the same to the bit.
template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] void inWideRegisters(const Loop& loop) {
    loop();
}

template <class Loop>
void vectorised(const Loop& loop) {
    hasWideRegisters() ? inWideRegisters(loop) : loop();
}
#else
template <class Loop>
void vectorised(const Loop& loop) {
    loop();
}
#endif

} // namespace stabscope
