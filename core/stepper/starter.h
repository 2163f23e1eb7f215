#pragma once

#include "core/linalg/solver.h"

namespace stabscope {

/// Steps of y' = -A y + source(t) by the three-stage Radau IIA method, which has order 5 and damps stiff modes fully.
/// Its local error, of order 6, is small enough to start every method of the catalogue.
class Starter {
public:
    using Source = std::function<Vector<Complex>(double t)>;

    Starter(const Matrix& a, double h);

    /// y(t + h) from y(t).
    [[nodiscard]] Vector<Complex> step(double t, Vector<Complex> y, const Source& source) const;

private:
    double substep_;
    Vector<Complex> gamma_; ///< the Runge-Kutta matrix is T diag(gamma) T^-1
    Dense<Complex> t_;
    Dense<Complex> inverse_;
    std::vector<Solver<Complex>> solvers_;
};

/// Throws InputError if the step makes the implicit matrix singular.
template <class Scalar>
Solver<Scalar> implicitSolver(const Matrix& a, Scalar onI, Scalar onA);

} // namespace stabscope
