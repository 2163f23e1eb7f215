#include "core/problem/corners.h"

#include "core/linalg/graph.h"
#include "core/linalg/krylov.h"
#include "core/problem/right_side.h"

#include <algorithm>
#include <set>

namespace stabscope {
namespace {

/// Relative to the state. A smooth term's secant is then off by about this much, and by a hundredth of it in round-off.
constexpr double secantLength = 1e-7;
constexpr double secantTolerance = 1e-4;
constexpr unsigned secantDirections = 4;

bool maySwitch(const Term& term) {
    static const std::set<std::string_view> switching{"abs",  "sign",  "min",  "max", "mod", "floor",
                                                      "ceil", "round", "rint", "<",   "<=",  ">",
                                                      ">=",   "==",    "!=",   "&&",  "||",  "atan2"};
    return std::any_of(term.parts.begin(), term.parts.end(), [](const Expression& part) {
        return std::any_of(part.steps().begin(), part.steps().end(), [](const Expression::Step& step) {
            return step.kind == StepKind::Select ||
                   (step.kind == StepKind::Apply && switching.contains(step.operation->name));
        });
    });
}

} // namespace

bool hasCornerAt(const Problem& problem, const Vector<Complex>& state) {
    if (!maySwitch(problem.delayed) && !maySwitch(problem.explicitTerm))
        return false;
    RightSide side(problem);
    const std::vector<Matrix> slopes = side.slopes(state);
    const Vector<Complex> centre = side.explicitPart(std::vector(side.lagCount(), state));
    const double largest = state.cwiseAbs().maxCoeff();
    const Vector<double> lengths =
        secantLength * (state.array() == 0.0).select(largest > 0 ? largest : 1, state.cwiseAbs());
    const Vector<double> allowed = secantTolerance * (magnitudes(slopes) * lengths) + 100 * epsilon * centre.cwiseAbs();
    for (unsigned seed = 1; seed <= secantDirections; ++seed) {
        const Dense<double> directions = randomBlock<double>(state.size(), static_cast<Index>(side.lagCount()), seed);
        for (const double sign : {1, -1}) {
            const auto miss = [&](double share) -> Vector<double> {
                std::vector<Vector<Complex>> states;
                Vector<Complex> expected = centre;
                for (Index k = 0; k < directions.cols(); ++k) {
                    const Vector<Complex> shift = sign * share * directions.col(k).cwiseProduct(lengths);
                    states.emplace_back(state + shift);
                    expected += slopes[k].sparse<Complex>() * shift;
                }
                return (side.explicitPart(states) - expected).cwiseAbs() / share;
            };
            // Where the Jacobian is 0, a smooth term shows by a secant that fades as it gets shorter.
            const Vector<double> longer = miss(10);
            if ((miss(1).array() > allowed.array().max(longer.array() / 2)).any())
                return true;
        }
    }
    return false;
}

} // namespace stabscope
