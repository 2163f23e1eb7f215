#include "core/problem/equilibrium.h"

#include "core/linalg/graph.h"
#include "core/linalg/solver.h"
#include "core/support/number_text.h"
#include "core/support/progress.h"

namespace stabscope {
namespace {

/// A state that was typed with seven digits passes for the equilibrium.
constexpr double equilibriumTolerance = 1e-6;
/// After a correction this small the next would be round-off, also in components that are far smaller.
constexpr double convergedCorrection = 1e-13;
/// Where round-off stops the progress, a correction this small still marks an equilibrium.
constexpr double stalledCorrection = 1e-8;
/// A residual below this share of its own terms is their round-off.
constexpr double residualRoundOff = 8 * epsilon;
constexpr int mostCorrections = 100; // a double root gains one bit in each
constexpr double leastDamping = 1e-6;
/// Newton's method gets at least this many digits right, so rounding to them finds an equilibrium such as 0 or 1.
constexpr int surelyRightDigits = 11;

double sizeOf(const Vector<Complex>& y) {
    return y.allFinite() ? y.cwiseAbs().maxCoeff() : infinity;
}

/// The right-hand side at a constant state, linearised about one such state.
class Tangent {
public:
    Tangent(RightSide& side, const Vector<Complex>& y) : side_(side) {
        const Vector<Complex> rest = side(y);
        if (!rest.allFinite())
            return;
        std::vector<Matrix> slopes = side.slopes(y);
        Sparse<Complex> negated = side.problem().a.sparse<Complex>();
        for (const Matrix& slope : slopes)
            negated -= slope.sparse<Complex>();
        if (!negated.coeffs().allFinite())
            return;
        slopes.push_back(side.problem().a);
        const Vector<double> terms = magnitudes(slopes) * y.cwiseAbs() + side.forcing().cwiseAbs();
        if ((rest.array().abs() <= residualRoundOff * terms.array()).all())
            correction_ = Vector<Complex>::Zero(y.size());
        else if (!solver_.emplace(negated).isSingular())
            solver_->solveInPlace(correction_.emplace(rest));
    }

    /// Newton's. Nothing where the Jacobian is singular or the term is not finite.
    [[nodiscard]] const std::optional<Vector<Complex>>& correction() const { return correction_; }

    /// With this Jacobian, at another state.
    [[nodiscard]] Vector<Complex> correctionAt(const Vector<Complex>& y) const {
        Vector<Complex> step = side_(y);
        solver_->solveInPlace(step);
        return step;
    }

private:
    RightSide& side_;
    std::optional<Solver<Complex>> solver_;
    std::optional<Vector<Complex>> correction_;
};

/// Round-off in an equilibrium would put noise where the Jacobians have zeros.
Vector<Complex> tidiedEquilibrium(RightSide& side, const Vector<Complex>& y, double scale) {
    const auto rounded = [&](double value) {
        return std::abs(value) <= convergedCorrection * scale ? 0 : roundedTo(value, surelyRightDigits);
    };
    Vector<Complex> tidy = y.unaryExpr([&](Complex z) { return Complex(rounded(z.real()), rounded(z.imag())); });
    if (tidy == y || isBalanced(side, tidy))
        return tidy;
    const Vector<Complex> zeroed = (tidy.array() == 0.0).select(tidy, y);
    return zeroed != y && isBalanced(side, zeroed) ? zeroed : y;
}

std::optional<Vector<Complex>> newtonFrom(RightSide& side, const Vector<Complex>& start) {
    Vector<Complex> y = start;
    for (int iteration = 0; iteration < mostCorrections; ++iteration) {
        checkpoint();
        const Tangent tangent(side, y);
        if (!tangent.correction())
            return std::nullopt;
        const Vector<Complex>& step = *tangent.correction();
        const double length = sizeOf(step);
        if (length <= convergedCorrection * sizeOf(y))
            return y + step;
        // Towards the state 0 the corrections never get small against the state itself.
        if (const Vector<Complex> zero = Vector<Complex>::Zero(y.size());
            sizeOf(y) <= convergedCorrection * sizeOf(start) && isBalanced(side, zero))
            return zero;
        // Deuflhard's test: the next correction, by the same Jacobian, must be shorter. That is blind to units.
        double damping = 1;
        while (!(sizeOf(tangent.correctionAt(y + damping * step)) <= (1 - damping / 4) * length)) {
            if ((damping /= 2) < leastDamping)
                return length <= stalledCorrection * std::max(sizeOf(y), sizeOf(start)) ? std::optional(y)
                                                                                        : std::nullopt;
        }
        y += damping * step;
    }
    return std::nullopt;
}

} // namespace

bool isBalanced(RightSide& side, const Vector<Complex>& state) {
    const Tangent tangent(side, state);
    return tangent.correction() && tangent.correction()->isZero(0);
}

std::optional<Vector<Complex>> equilibriumFrom(RightSide& side, const Vector<Complex>& start) {
    const std::optional<Vector<Complex>> found = newtonFrom(side, start);
    return found ? std::optional(tidiedEquilibrium(side, *found, std::max(sizeOf(*found), sizeOf(start))))
                 : std::nullopt;
}

std::optional<Vector<Complex>> equilibriumFrom(const Problem& problem, const Vector<Complex>& start) {
    RightSide side(problem);
    return equilibriumFrom(side, start);
}

bool isEquilibrium(const Problem& problem, const Vector<Complex>& state) {
    RightSide side(problem);
    const Tangent tangent(side, state);
    const double scale = std::max(sizeOf(state), sizeOf(valuesAt(problem, problem.history, 0)));
    return tangent.correction() && sizeOf(*tangent.correction()) <= equilibriumTolerance * scale;
}

std::optional<Vector<Complex>> equilibriumNear(const Problem& problem, const Vector<Complex>& state) {
    std::optional<Vector<Complex>> nearest = equilibriumFrom(problem, state);
    if (problem.grid || problem.size() > mostListedUnknowns)
        return nearest;
    for (const double factor : {0.8, 0.6, 0.4, 0.2, 1.25, 1.6, 2.5}) {
        const std::optional<Vector<Complex>> found = equilibriumFrom(problem, factor * state);
        if (found && (!nearest || (*found - state).norm() < (1 - equilibriumTolerance) * (*nearest - state).norm()))
            nearest = found;
    }
    return nearest;
}

} // namespace stabscope
