#include "core/problem/linearise.h"

#include "core/formula/dependence.h"
#include "core/problem/corners.h"
#include "core/problem/equilibrium.h"
#include "core/support/error.h"
#include "core/support/number_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace stabscope {
namespace {

constexpr Index mostShownComponents = 4;

void takeJacobians(Problem& problem, const Term& own, double t, States<Complex> states) {
    if (!own.empty())
        problem.b = jacobians(problem, own, t, states.last(1)).front();
    if (problem.explicitTerm.empty())
        return;
    const std::vector<Matrix> slopes = jacobians(problem, problem.explicitTerm, t, states.first(problem.lags.size()));
    for (std::size_t k = 0; k < slopes.size(); ++k)
        problem.lags[k].slope = slopes[k];
}

Linearised classify(const Problem& problem, const Linearisation& how) {
    using Kind = Linearised::Kind;
    const Dependence terms = dependenceOf({&how.term, &problem.explicitTerm});
    Linearised found{.at = terms.nonlinear ? std::optional(how.state) : std::nullopt};
    found.variesInTime = terms.nonlinear ? terms.onTime || dependenceOf(problem.forcing).onTime : terms.slopeOnTime;
    found.kind = how.termIsGiven                     ? Kind::Given
                 : found.variesInTime                ? Kind::Frozen
                 : !terms.nonlinear                  ? Kind::Exact
                 : isEquilibrium(problem, how.state) ? Kind::Equilibrium
                                                     : Kind::Frozen;
    found.hasCorner = found.kind == Kind::Equilibrium && hasCornerAt(problem, how.state);
    found.kind = found.hasCorner ? Kind::Frozen : found.kind;
    return found;
}

std::string subjectOf(const Problem& problem) {
    return !problem.variables.empty()     ? "the right-hand side"
           : problem.explicitTerm.empty() ? "the delayed term"
                                          : "the explicit side";
}

std::string sentenceOn(const Problem& problem, const Linearisation& how, const std::string& about) {
    const Linearised& found = problem.linearised;
    const std::string jacobian =
        fmt::format("The analysis is of a linearisation: the Jacobian of {} about {}", subjectOf(problem), about);
    switch (found.kind) {
    case Linearised::Kind::Exact: return "";
    case Linearised::Kind::Given:
        return fmt::format("The analysis is of a linearisation: the {}{} stands for the delayed term. The simulation "
                           "uses the real term.",
                           how.term.empty() ? "given B" : "term given as linearized",
                           dependenceOf(how.term).slopeOnTime ? ", frozen at t = 0," : "");
    case Linearised::Kind::Equilibrium: return jacobian + ", an equilibrium. The simulation uses the real term.";
    case Linearised::Kind::Frozen: break;
    }
    if (!found.at)
        return fmt::format("A coefficient of {} depends on t, so the analysis is of its linearisation at t = 0: a "
                           "snapshot, which proves nothing.",
                           subjectOf(problem));
    return jacobian +
           (found.variesInTime ? ", at t = 0. The equation depends on t"
            : found.hasCorner  ? ". A term has a corner or a jump there"
                               : ". That is no equilibrium") +
           ", so this is a snapshot, which proves nothing. The simulation uses the real term.";
}

} // namespace

std::string describeState(const Problem& problem, const Vector<Complex>& state, int digits) {
    std::vector<std::string> entries;
    for (std::size_t k = 0; k < problem.variables.size(); ++k)
        if (const Complex value = state[static_cast<Index>(k)]; !problem.variables[k].ends_with('\'') || value != 0.0)
            entries.push_back(problem.variables[k] + " = " + pretty(value, digits));
    if (!entries.empty() && std::ssize(entries) <= mostShownComponents)
        return fmt::format("{}", fmt::join(entries, ", "));
    if (state.size() > mostShownComponents)
        return (state.isConstant(state[0], 0) ? "y = " + pretty(state[0], digits) + " throughout"
                                              : "largest |y| = " + pretty(state.cwiseAbs().maxCoeff(), digits));
    for (const Complex value : state)
        entries.push_back(pretty(value, digits));
    return fmt::format(fmt::runtime(state.size() == 1 ? "y = {}" : "y = ({})"), fmt::join(entries, ", "));
}

void linearise(Problem& problem, const Linearisation& how) {
    static constexpr std::array points{
        "the history at t = −τ", "the state linearize_at", "the state found from equilibrium_near",
        "the state that Newton's method reaches from the history", "the history at t = 0"};
    const std::string about =
        fmt::format("{}, {}", points[static_cast<std::size_t>(how.point)], describeState(problem, how.state));
    takeJacobians(problem, how.term, 0, std::vector(problem.lags.size() + 1, &how.state));
    if (!problem.b.isFinite() ||
        !std::all_of(problem.lags.begin(), problem.lags.end(), [](const Lag& lag) { return lag.slope.isFinite(); }))
        throw InputError(
            fmt::format("{} has no finite derivative at {}; choose another linearize_at", subjectOf(problem), about));
    for (Lag& lag : problem.lags)
        if (problem.aIsJacobian && !lag.tau)
            problem.a = lag.given = lag.slope.scaled(-1);
    problem.linearised = classify(problem, how);
    problem.linearisation = sentenceOn(problem, how, about);
}

Problem withJacobians(Problem problem, double t, const std::vector<Vector<Complex>>& states) {
    takeJacobians(problem, problem.delayed, t, addressesOf(states));
    return problem;
}

} // namespace stabscope
