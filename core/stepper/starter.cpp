#include "core/stepper/starter.h"

#include "core/linalg/dense.h"
#include "core/support/error.h"

namespace stabscope {
namespace {

/// Substeps make up for the order that Radau IIA loses on stiff modes. They are few, so they cost nothing.
constexpr int substeps = 4;
constexpr int stages = 3;

/// Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5.
Dense<double> radauMatrix() {
    const double r = std::sqrt(6.0);
    return Dense<double>{{(88 - 7 * r) / 360, (296 - 169 * r) / 1800, (-2 + 3 * r) / 225},
                         {(296 + 169 * r) / 1800, (88 + 7 * r) / 360, (-2 - 3 * r) / 225},
                         {(16 - r) / 36, (16 + r) / 36, 1.0 / 9}};
}

} // namespace

template <class Scalar>
Solver<Scalar> implicitSolver(const Matrix& a, Scalar onI, Scalar onA) {
    Solver<Scalar> solver(shifted(a.sparse<Scalar>(), onI, onA));
    if (solver.isSingular())
        throw InputError("this step h makes the implicit system singular, as A has a negative eigenvalue; choose "
                         "another h, and check the sign: the equation is y′ = −Ay + …");
    return solver;
}

template Solver<double> implicitSolver(const Matrix&, double, double);
template Solver<Complex> implicitSolver(const Matrix&, Complex, Complex);

Starter::Starter(const Matrix& a, double h) : substep_(h / substeps) {
    GeneralEigen eigen = generalEigen(radauMatrix());
    gamma_ = std::move(eigen.values);
    t_ = std::move(eigen.vectors);
    inverse_ = leftDivide<Complex>(t_, Dense<Complex>::Identity(stages, stages)).value();
    for (const Complex gamma : gamma_)
        solvers_.push_back(implicitSolver<Complex>(a, 1, substep_ * gamma));
}

// In the eigenbasis the stages decouple: (I + k gamma_i A) W_i = sum_j inverse_ij (y + k gamma_i source_j).
Vector<Complex> Starter::step(double t, Vector<Complex> y, const Source& source) const {
    const Vector<double> nodes = radauMatrix().rowwise().sum();
    for (int k = 0; k < substeps; ++k) {
        std::vector<Vector<Complex>> sources;
        for (const double node : nodes)
            sources.push_back(source(t + (k + node) * substep_));
        Vector<Complex> next = Vector<Complex>::Zero(y.size());
        for (int i = 0; i < stages; ++i) {
            Vector<Complex> w = inverse_.row(i).sum() * y;
            for (int j = 0; j < stages; ++j)
                w += substep_ * gamma_[i] * inverse_(i, j) * sources[j];
            solvers_[i].solveInPlace(w);
            next += t_(stages - 1, i) * w;
        }
        y = std::move(next);
    }
    return y;
}

} // namespace stabscope
