#pragma once

#include "core/linalg/factors/cholesky.h"
#include "core/linalg/matrix_sum.h"
#include "core/roots/layout.h"
#include "core/support/search.h"
#include "core/system/linear_system.h"

namespace stabscope {

/// A unit for each unknown, in which the terms with these weights couple the fields about as strongly one way as the
/// other (Osborne). Fields are the connected components of A and M, so the scaling changes neither those matrices nor
/// the roots.
[[nodiscard]] Vector<double> balancedUnits(const Matrices& matrices, const Weights& weights);

/// A system with A = H + S, where H is Hermitian and S skew, in units that balance its fields.
struct Splitting {
    /// `matrices` must have a Hermitian positive definite M, or none.
    Splitting(const Matrices& matrices, Vector<double> balanced);

    Vector<double> units;
    Matrix hermitian;
    std::vector<Matrix> parts;       ///< in the order of the weights: M, S and the terms
    std::vector<std::size_t> acting; ///< the indices of the parts that are not 0
    bool hasUndelayed = false;
};

/// The coordinates z = C* y, where C C* = H + shift M. In them the characteristic matrix is
///
///     w_1 I + (w_0 - shift w_1) X_0 + sum_{j > 0} w_j X_j,    X_j = C^-1 part_j C^-*,
///
/// and each X_j is small on stiff modes, or at least bounded.
template <class Scalar>
class EnergyCoordinates {
public:
    /// `splitting` must outlive it. `lambdas` encloses the eigenvalues of H x = lambda M x.
    EnergyCoordinates(const Splitting& splitting, Interval lambdas, double shift);

    /// False if H + shift M is not positive definite. Nothing else may then be asked.
    [[nodiscard]] bool exists() const { return factors_.exists(); }
    [[nodiscard]] const Splitting& splitting() const { return splitting_; }
    [[nodiscard]] Index size() const { return splitting_.hermitian.rows(); }
    [[nodiscard]] double shift() const { return shift_; }
    /// An interval that encloses the eigenvalues of X_0.
    [[nodiscard]] Interval masses() const { return {1 / (lambdas_.to + shift_), 1 / (lambdas_.from + shift_)}; }

    enum class Action { Direct, Adjoint };
    [[nodiscard]] Dense<Scalar> image(std::size_t part, const Dense<Scalar>& block,
                                      Action action = Action::Direct) const;
    /// F z or F* z, for the characteristic matrix F with these weights.
    [[nodiscard]] Vector<Complex> image(const Weights& weights, const Vector<Complex>& z, Action action) const;

    /// How far round-off in the entries of A may move the eigenvalues of these modes.
    [[nodiscard]] double eigenvalueError(const Dense<Scalar>& modes) const;

private:
    [[nodiscard]] Dense<Scalar> timesPart(std::size_t part, const Dense<Scalar>& y, Action action) const;

    const Splitting& splitting_;
    Interval lambdas_;
    double shift_;
    Cholesky<Scalar> factors_;
};

} // namespace stabscope
