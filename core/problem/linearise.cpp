#include "core/problem/linearise.h"

#include "core/problem/dependence.h"
#include "core/problem/equilibrium.h"
#include "core/problem/term_evaluator.h"
#include "core/support/error.h"
#include "core/support/number_text.h"

#include <fmt/format.h>

namespace stabscope {
namespace {

constexpr Index mostShownComponents = 4;

Linearised classify(const Problem& problem, const Linearisation& how) {
    using Kind = Linearised::Kind;
    const Dependence term = dependenceOf(how.term);
    Linearised found{.at = term.nonlinear ? std::optional(how.state) : std::nullopt};
    found.variesInTime = term.nonlinear ? term.onTime || dependenceOf(problem.forcing).onTime : term.slopeOnTime;
    found.kind = how.termIsGiven                     ? Kind::Given
                 : found.variesInTime                ? Kind::Frozen
                 : !term.nonlinear                   ? Kind::Exact
                 : isEquilibrium(problem, how.state) ? Kind::Equilibrium
                                                     : Kind::Frozen;
    return found;
}

std::string sentenceOn(const Linearisation& how, const Linearised& found, const std::string& about) {
    const std::string jacobian = "The analysis is of a linearisation: the Jacobian of the delayed term about " + about;
    switch (found.kind) {
    case Linearised::Kind::Exact: return "";
    case Linearised::Kind::Given:
        return fmt::format("The analysis is of a linearisation: the term given as linearized{} stands for the delayed "
                           "term. The simulation uses the real term.",
                           dependenceOf(how.term).slopeOnTime ? ", frozen at t = 0," : "");
    case Linearised::Kind::Equilibrium: return jacobian + ", an equilibrium. The simulation uses the real term.";
    case Linearised::Kind::Frozen: break;
    }
    if (!found.at)
        return "A coefficient of the delayed term depends on t, so the analysis is of its linearisation at t = 0: a "
               "snapshot, which proves nothing.";
    return jacobian + (found.variesInTime ? ", at t = 0. The equation depends on t" : ". That is no equilibrium") +
           ", so this is a snapshot, which proves nothing. The simulation uses the real term.";
}

} // namespace

std::string describeState(const Vector<Complex>& state) {
    if (state.size() > mostShownComponents)
        return "largest |y| = " + pretty(state.cwiseAbs().maxCoeff(), 6);
    std::vector<std::string> entries;
    for (const Complex value : state)
        entries.push_back(pretty(value, 6));
    return fmt::format(fmt::runtime(state.size() == 1 ? "y = {}" : "y = ({})"), fmt::join(entries, ", "));
}

void linearise(Problem& problem, const Linearisation& how) {
    static constexpr std::array points{"the history at t = −τ", "the state linearize_at",
                                       "the state found from equilibrium_near"};
    const std::string about =
        fmt::format("{}, {}", points[static_cast<std::size_t>(how.point)], describeState(how.state));
    problem.b = jacobian(problem, how.term, 0, how.state);
    if (!problem.b.isFinite())
        throw InputError("the delayed term has no finite derivative at " + about + "; choose another linearize_at");
    problem.linearised = classify(problem, how);
    problem.linearisation = sentenceOn(how, problem.linearised, about);
}

} // namespace stabscope
