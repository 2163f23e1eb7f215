#include "core/problem/equilibrium.h"

#include "core/linalg/graph.h"
#include "core/linalg/solver.h"
#include "core/problem/term_evaluator.h"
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

double sizeOf(const Vector<Complex>& y) {
    return y.allFinite() ? y.cwiseAbs().maxCoeff() : infinity;
}

/// In real arithmetic where that applies, so that sqrt(-1) is outside the term's domain.
Vector<Complex> valueAtStart(const Problem& problem, const Term& term, const Vector<Complex>& y) {
    if (problem.isReal() && y.imag().isZero(0))
        return TermEvaluator<double>(problem, term)(0, y.real()).cast<Complex>();
    return TermEvaluator<Complex>(problem, term)(0, y);
}

/// The right-hand side at a constant state, linearised about one such state.
class Tangent {
public:
    Tangent(const Problem& problem, const Vector<Complex>& y)
        : problem_(problem), forcing_(valueAtStart(problem, problem.forcing, y)) {
        const Matrix slope = jacobian(problem, problem.delayed, 0, y);
        const Vector<Complex> rest = residual(y);
        const Vector<double> terms = magnitudes({problem.a, slope}) * y.cwiseAbs() + forcing_.cwiseAbs();
        if (!slope.isFinite() || !rest.allFinite())
            return;
        if ((rest.array().abs() <= residualRoundOff * terms.array()).all())
            correction_ = Vector<Complex>::Zero(y.size());
        else if (!solver_.emplace(problem.a.sparse<Complex>() - slope.sparse<Complex>()).isSingular())
            correction_ = correctionAt(y);
    }

    /// Newton's. Nothing where the Jacobian is singular or the term is not finite.
    [[nodiscard]] const std::optional<Vector<Complex>>& correction() const { return correction_; }

    /// With this Jacobian, at another state.
    [[nodiscard]] Vector<Complex> correctionAt(const Vector<Complex>& y) const {
        Vector<Complex> step = residual(y);
        solver_->solveInPlace(step);
        return step;
    }

private:
    [[nodiscard]] Vector<Complex> residual(const Vector<Complex>& y) const {
        return valueAtStart(problem_, problem_.delayed, y) + forcing_ - problem_.a.sparse<Complex>() * y;
    }

    const Problem& problem_;
    Vector<Complex> forcing_;
    std::optional<Solver<Complex>> solver_;
    std::optional<Vector<Complex>> correction_;
};

} // namespace

std::optional<Vector<Complex>> equilibriumFrom(const Problem& problem, const Vector<Complex>& start) {
    Vector<Complex> y = start;
    for (int iteration = 0; iteration < mostCorrections; ++iteration) {
        checkpoint();
        const Tangent tangent(problem, y);
        if (!tangent.correction())
            return std::nullopt;
        const Vector<Complex>& step = *tangent.correction();
        const double length = sizeOf(step);
        if (length <= convergedCorrection * sizeOf(y))
            return y + step;
        // Towards the state 0 the corrections never get small against the state itself.
        if (const Vector<Complex> zero = Vector<Complex>::Zero(y.size());
            sizeOf(y) <= convergedCorrection * sizeOf(start) && Tangent(problem, zero).correction() == zero)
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

bool isEquilibrium(const Problem& problem, const Vector<Complex>& state) {
    const Tangent tangent(problem, state);
    const double scale = std::max(sizeOf(state), sizeOf(valueAtStart(problem, problem.history, state)));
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
