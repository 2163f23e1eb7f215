#include "core/stepper/stepper.h"

#include "core/problem/term_evaluator.h"
#include "core/stepper/starter.h"
#include "core/support/error.h"
#include "core/support/progress.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// Values advanced between two checkpoints: about a millisecond.
constexpr std::int64_t valuesPerCheckpoint = 10'000;
/// A NaN from values above this is an overflow. From smaller ones it is a term taken outside its domain.
constexpr double hugeValue = 1e15;

template <class Scalar>
bool isFinite(const Vector<Scalar>& y) {
    return (y * 0.0).sum() == 0.0; // one vectorised pass; infinity times 0 is NaN
}

/// y_n by its index: from the history for n <= 0, and from a ring for as long as the delay can still reach it.
template <class Scalar>
class Past {
public:
    Past(const Problem& problem, double h, std::int64_t span, std::int64_t lastNeeded)
        : history_(problem, problem.history), h_(h), lastNeeded_(lastNeeded),
          ring_(problem.size(), std::clamp<std::int64_t>(lastNeeded, 1, span)) {}

    const Vector<Scalar>& history(double t) { return history_.checked(t); }

    void store(std::int64_t n, const Vector<Scalar>& y) {
        if (n > 0 && n <= lastNeeded_)
            ring_.col(n % ring_.cols()) = y;
    }

    /// sum_i weights[i] y_{first + i}
    const Vector<Scalar>& combine(std::int64_t first, const std::vector<double>& weights) {
        sum_.setZero(ring_.rows());
        for (const double weight : weights) {
            if (first > 0)
                sum_ += weight * ring_.col(first % ring_.cols());
            else
                sum_ += weight * history(static_cast<double>(first) * h_);
            ++first;
        }
        return sum_;
    }

private:
    TermEvaluator<Scalar> history_;
    double h_;
    std::int64_t lastNeeded_;
    Dense<Scalar> ring_;
    Vector<Scalar> sum_;
};

template <class Scalar>
class Run {
public:
    Run(const Problem& problem, const Settings& settings, const Plan& plan)
        : problem_(problem), method_(settings.method), plan_(plan), h_(settings.h), s_(method_.steps()),
          stencil_(stencil(method_, plan.delay)),
          past_(problem, h_, stencil_.lag + s_ + 2, plan.steps - plan.delay.m + 2 * s_ + 2),
          forcing_(problem, problem.forcing), delayed_(problem, problem.delayed), timesA_(problem.a),
          timesB_(problem.b), solver_(implicitSolver<Scalar>(problem.a, method_.rho[s_], h_ * method_.sigma[s_])),
          levels_(s_) {
        for (int j = 0; j < s_; ++j)
            needsSlopes_ = needsSlopes_ || method_.sigma[j] != 0;
        if (plan.restarts > 0 && plan.steps > 0)
            starter_.emplace(problem.a, h_);
    }

    Solution toEnd(const Observer& observer) {
        // A restart never looks behind t = 0.
        for (std::int64_t n = starter_ ? 0 : 1 - s_; n <= 0; ++n) {
            next_ = past_.history(time(n));
            if (needsSlopes_)
                force_ = &forcing_(time(n));
            accept(n, n == 0 ? observer : Observer{});
        }
        const std::int64_t stride = 1 + valuesPerCheckpoint / problem_.size();
        std::int64_t n = 1;
        for (; n <= plan_.steps; ++n) {
            if (n % stride == 0)
                checkpoint(static_cast<double>(n) / static_cast<double>(plan_.steps));
            force_ = &forcing_(time(n));
            if (isRestart(n))
                restartStep(n);
            else
                multistep();
            if (!isFinite(next_)) {
                requireOverflow(n);
                break;
            }
            accept(n, observer);
        }
        return {plan_, n - 1, time(n - 1), levels_.back().y.template cast<Complex>(), std::nullopt, n <= plan_.steps};
    }

private:
    struct Level {
        Vector<Scalar> y;
        Vector<Scalar> g;     ///< the delayed term
        Vector<Scalar> slope; ///< -A y + f, for methods whose sigma reaches back
    };

    [[nodiscard]] double time(std::int64_t n) const { return static_cast<double>(n) * h_; }

    [[nodiscard]] bool isRestart(std::int64_t n) const {
        return starter_ && (n - 1) / plan_.delay.m < plan_.restarts && (n - 1) % plan_.delay.m < s_ - 1;
    }

    void delayedTerm(double t, const Vector<Scalar>& y, Vector<Scalar>& g) {
        if (problem_.delayed.empty())
            timesB_.apply(y, g);
        else
            g = delayed_(t, y);
    }

    /// Makes next_ the newest level.
    void accept(std::int64_t n, const Observer& observer) {
        std::rotate(levels_.begin(), levels_.begin() + 1, levels_.end());
        Level& level = levels_.back();
        level.y.swap(next_);
        past_.store(n, level.y);
        const Vector<Scalar>& delayed = past_.combine(n - stencil_.lag, stencil_.weights);
        delayedTerm(time(n), delayed, level.g);
        if (needsSlopes_) {
            timesA_.apply(level.y, level.slope);
            level.slope = *force_ - level.slope;
        }
        if (observer)
            observer({n, time(n), level.y, delayed});
    }

    void multistep() {
        next_ = (h_ * method_.sigma[s_]) * *force_;
        for (int j = 0; j < s_; ++j) {
            next_ += (h_ * method_.sigmaStar[j]) * levels_[j].g - method_.rho[j] * levels_[j].y;
            if (needsSlopes_)
                next_ += (h_ * method_.sigma[j]) * levels_[j].slope;
        }
        solver_.solveInPlace(next_);
    }

    /// The delayed value comes from the history, or from nodes that all lie in the previous delay interval.
    void restartStep(std::int64_t n) {
        const std::int64_t m = plan_.delay.m;
        const std::int64_t start = (n - 1) / m * m;
        const int nodes = static_cast<int>(std::min<std::int64_t>(m, s_ + 1)) + 1;
        const auto source = [&](double t) -> Vector<Complex> {
            Vector<Scalar> g;
            delayedTerm(t,
                        start == 0 ? past_.history(t - problem_.tau)
                                   : past_.combine(start - m, lagrangeWeights(nodes, (t - time(start)) / h_)),
                        g);
            return (g + forcing_(t)).template cast<Complex>();
        };
        next_ =
            starter_->step(time(n - 1), levels_.back().y.template cast<Complex>(), source).unaryExpr(&narrow<Scalar>);
        force_ = &forcing_(time(n));
    }

    /// Throws if step n failed because a formula is undefined, and not because values grew.
    void requireOverflow(std::int64_t n) {
        if (levels_.back().y.cwiseAbs().maxCoeff() > hugeValue)
            return;
        for (std::int64_t k = needsSlopes_ ? n - s_ : n; k <= n; ++k)
            forcing_.checked(time(k));
        if (!problem_.delayed.empty() && next_.hasNaN() &&
            std::any_of(levels_.begin(), levels_.end(), [](const Level& level) { return level.g.hasNaN(); }))
            throw InputError("", problem_.delayed.key,
                             fmt::format("is NaN near t = {:.10g}: the solution has left its domain", time(n - 1)));
    }

    const Problem& problem_;
    const Method& method_;
    const Plan& plan_;
    double h_;
    int s_;
    Stencil stencil_;
    Past<Scalar> past_;
    TermEvaluator<Scalar> forcing_, delayed_;
    Multiplier<Scalar> timesA_, timesB_;
    Solver<Scalar> solver_;
    std::optional<Starter> starter_;
    bool needsSlopes_ = false;
    std::vector<Level> levels_; ///< the last s, oldest first
    Vector<Scalar> next_;
    const Vector<Scalar>* force_ = nullptr; ///< the forcing at next_'s time
};

template <class Scalar>
Solution solveIn(const Problem& problem, const Settings& settings, const Observer& observer) {
    const Plan plan = planRun(problem, settings);
    Solution solution = Run<Scalar>(problem, settings, plan).toEnd(observer);
    if (!problem.exact.empty()) {
        TermEvaluator<Scalar> exact(problem, problem.exact);
        const Vector<Scalar>& y = solution.diverged ? exact(solution.t) : exact.checked(solution.t);
        solution.error = (solution.y - y.template cast<Complex>()).cwiseAbs();
    }
    return solution;
}

} // namespace

Vector<Complex> StateView::copy() const {
    return Vector<Complex>::NullaryExpr(size_, [this](Index i) { return (*this)[i]; });
}

Solution solve(const Problem& problem, const Settings& settings, const Observer& observer) {
    return problem.isReal() ? solveIn<double>(problem, settings, observer)
                            : solveIn<Complex>(problem, settings, observer);
}

} // namespace stabscope
