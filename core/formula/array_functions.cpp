#include "core/formula/array_functions.h"

#include "core/support/vectorised.h"

#include <algorithm>
#include <cstring>

#if defined(__x86_64__) && defined(__GLIBC__)
namespace stabscope {

using FourDoubles [[gnu::vector_size(4 * sizeof(double))]] = double;

// glibc's libmvec, by the names that the x86-64 vector ABI gives its AVX2 functions.
[[gnu::target("avx2")]] FourDoubles fourSines(FourDoubles) asm("_ZGVdN4v_sin");
[[gnu::target("avx2")]] FourDoubles fourCosines(FourDoubles) asm("_ZGVdN4v_cos");
[[gnu::target("avx2")]] FourDoubles fourExponentials(FourDoubles) asm("_ZGVdN4v_exp");

namespace {

constexpr Index lanes = 4;

template <FourDoubles (*function)(FourDoubles)>
[[gnu::target("avx2")]] void inFours(const double* in, double* out, Index count) {
    for (Index i = 0; i < count; i += lanes) {
        const Index first = std::min(i, count - lanes); // the last four may overlap those before
        FourDoubles values;
        std::memcpy(&values, in + first, sizeof(values));
        values = function(values);
        std::memcpy(out + first, &values, sizeof(values));
    }
}

} // namespace

bool applyToArray(std::string_view function, const double* in, double* out, Index count) {
    const auto apply = function == "sin"   ? inFours<fourSines>
                       : function == "cos" ? inFours<fourCosines>
                       : function == "exp" ? inFours<fourExponentials>
                                           : nullptr;
    if (apply == nullptr || count < lanes || !hasWideRegisters())
        return false;
    apply(in, out, count);
    return true;
}

} // namespace stabscope
#else
bool stabscope::applyToArray(std::string_view, const double*, double*, Index) {
    return false;
}
#endif
