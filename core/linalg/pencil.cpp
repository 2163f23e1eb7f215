#include "core/linalg/pencil.h"

#include "core/linalg/lapack.h"

#include <stdexcept>

namespace stabscope {

std::vector<Complex> pencilEigenvalues(Dense<Complex> a, Dense<Complex> b) {
    const auto n = static_cast<lapack_int>(a.rows());
    Vector<Complex> alpha(n);
    Vector<Complex> beta(n);
    if (LAPACKE_zggev(LAPACK_COL_MAJOR, 'N', 'N', n, a.data(), n, b.data(), n, alpha.data(), beta.data(), nullptr, 1,
                      nullptr, 1) != 0)
        throw std::runtime_error("the eigenvalues of a pencil did not converge");
    std::vector<Complex> values;
    for (Index k = 0; k < n; ++k)
        if (const Complex value = alpha[k] / beta[k]; std::isfinite(std::abs(value)))
            values.push_back(value);
    return values;
}

} // namespace stabscope
