#include "core/study/verdict.h"

#include "core/support/number_text.h"

#include <fmt/format.h>

#include <array>

namespace stabscope {
namespace {

std::string below(const std::string& name, double limit) {
    return std::isinf(limit) ? fmt::format("the {} is infinite", name)
                             : fmt::format("h is below the {} {}", name, pretty(limit));
}

/// Why no theorem covers this step.
std::string whySilent(const Study& study, const Analysis& analysis) {
    const Guarantees& limits = analysis.guarantees;
    if (limits.perMode)
        return limits.best() == 0 ? "A mode has |μ| ≥ 1, so the theorem is silent"
                                  : "A mode lies outside its safe disc, so the theorem is silent";
    if (limits.fieldOfValues)
        return "The field of values pokes out of the safe disc, so the theorem is silent";
    if (study.pair().spectrum().positiveDefinite)
        return "There is no field of values at this p";
    return study.pair().spectrum().looksNegated
               ? "A has no positive eigenvalue (the equation is y′ = −Ay + …), so no theorem applies"
               : "A is not Hermitian positive definite, so the theorem does not apply";
}

std::string whyStable(const Study& study, const Analysis& analysis) {
    const Guarantees& limits = analysis.guarantees;
    if (analysis.h < limits.fieldOfValues.value.value_or(0))
        return std::isinf(*limits.fieldOfValues) ? "Guaranteed for every delay and every step: the field of values "
                                                   "lies inside the smallest safe disc."
                                                 : fmt::format("Guaranteed for every delay: the field of values lies "
                                                               "inside the safe disc, as it does up to h = {}.",
                                                               pretty(*limits.fieldOfValues));
    if (analysis.h < limits.best())
        return "Guaranteed for every delay: each mode lies inside its own safe disc, as " +
               below("per-mode limit", limits.best()) + ".";
    if (analysis.h < analysis.sharp.value.value_or(0))
        return whySilent(study, analysis) + ", but " + below("sharp limit", *analysis.sharp) +
               ": every delay is stable.";
    if (analysis.sharp.value.value_or(0) > 0)
        return fmt::format("This delay is stable, but h is above the sharp limit {}, so some other delay may not be.",
                           pretty(*analysis.sharp));
    if (analysis.equation() == Stability::Marginal)
        return "The equation itself is marginal, so the damping is the scheme's own.";
    if (analysis.criticalDelay && std::isfinite(*analysis.criticalDelay))
        return fmt::format("That holds for this delay only: the equation itself loses stability at τ = {}.",
                           pretty(*analysis.criticalDelay));
    return whySilent(study, analysis) + ", but the roots at this delay lie inside the unit circle.";
}

std::string whyTooLong(const Analysis& analysis) {
    std::string reason = "The equation itself is stable, so the step is too long";
    if (analysis.sharp.value.value_or(0) > 0)
        reason += fmt::format(": it is above the sharp limit {}", pretty(*analysis.sharp));
    return reason + (analysis.workingStep ? fmt::format(". h = {} works.", pretty(*analysis.workingStep)) : ".");
}

std::string howItGrows(const Study& study, const Analysis& analysis) {
    std::string reason =
        fmt::format("Its rightmost root has the real part {}", pretty(analysis.rightmostRoot->x.real()));
    if (study.pair().spectrum().looksNegated)
        return reason + ". Check the sign of A: the equation is y′ = −Ay + ….";
    if (analysis.criticalDelay && *analysis.criticalDelay > 0)
        return reason + fmt::format(", and τ is past the critical delay {}.", pretty(*analysis.criticalDelay));
    return reason + ".";
}

Verdict decide(const Study& study, const Analysis& analysis) {
    const std::string at = "at h = " + pretty(analysis.h);
    const std::optional<Stability> scheme = analysis.scheme();
    const std::optional<Stability> equation = analysis.equation();
    if (!scheme)
        return {Verdict::Kind::Open, "No guarantee " + at + ", which does not mean unstable.",
                whySilent(study, analysis) + "."};
    const std::string factor = analysis.roots ? prettyFactor(analysis.roots->radius) : "";
    if (equation == Stability::Unstable && scheme == Stability::Unstable)
        return {Verdict::Kind::EquationGrows,
                fmt::format("The equation itself grows, and the scheme with it: by a factor {} a step.", factor),
                "No shorter step will help. " + howItGrows(study, analysis)};
    if (equation == Stability::Unstable)
        return {Verdict::Kind::SchemeDamps,
                fmt::format("Misleading {}: the scheme damps a solution that should grow.", at),
                "The equation itself is unstable; a shorter step shows that. " + howItGrows(study, analysis)};
    if (scheme == Stability::Marginal)
        return {Verdict::Kind::Marginal, fmt::format("Marginal {}: errors neither shrink nor grow.", at),
                equation == Stability::Marginal ? "The equation itself has a root on the imaginary axis."
                                                : "A root lies on the unit circle, to within its error."};
    if (scheme == Stability::Stable)
        return {Verdict::Kind::Stable,
                factor.empty() || factor == "1"
                    ? fmt::format("Stable {}.", at)
                    : fmt::format("Stable {}: errors shrink by a factor {} a step.", at, factor),
                whyStable(study, analysis)};
    return {Verdict::Kind::StepTooLong, fmt::format("Unstable {}: errors grow by a factor {} a step.", at, factor),
            equation == Stability::Stable     ? whyTooLong(analysis)
            : equation == Stability::Marginal ? "The equation itself is marginal, and the scheme tips it over."
                                              : "Whether the equation itself grows is not known."};
}

} // namespace

Verdict verdictOf(const Study& study, const Analysis& analysis) {
    Verdict verdict = decide(study, analysis);
    if (!study.problem().linearisation.empty())
        verdict.reason += " This speaks of the linearisation.";
    return verdict;
}

std::string nameOf(Verdict::Kind kind) {
    static constexpr std::array names{"stable", "step-too-long", "equation-grows", "scheme-damps", "marginal", "open"};
    return names[static_cast<std::size_t>(kind)];
}

std::string equationSummary(const Analysis& analysis) {
    const std::optional<Stability> equation = analysis.equation();
    if (!equation)
        return "not computed";
    if (equation != Stability::Stable)
        return equation == Stability::Marginal ? "marginal at this delay" : "grows at this delay";
    return analysis.criticalDelay && std::isinf(*analysis.criticalDelay) ? "stable for every delay"
                                                                         : "stable at this delay";
}

} // namespace stabscope
