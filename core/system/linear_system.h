#pragma once

#include "core/linalg/matrix.h"

#include <vector>

namespace stabscope {

/// y' = -A y + sum_k B_k y(t - tau_k). The paper's equation is the case of one term.
struct LinearSystem {
    Matrix a;
    std::vector<Matrix> delayed; ///< B_k
    std::vector<double> delays;  ///< tau_k
};

} // namespace stabscope
