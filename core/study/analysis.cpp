#include "core/study/analysis.h"

#include "core/support/number_text.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// An offered step keeps clear of the limit, where errors would hardly shrink.
constexpr double safetyFactor = 0.9;
constexpr int mostHalvings = 14;

double roundedDown(double h) {
    const double unit = std::pow(10.0, std::floor(std::log10(h)) - 1);
    return roundedTo(std::floor(h / unit) * unit, 2);
}

std::optional<double> workingStep(const Study& study, const Method& method, const Analysis& analysis) {
    const double tau = study.problem().tau;
    const double sharp = analysis.sharp.value.value_or(0);
    double h = sharp > 0 && sharp < analysis.h ? safetyFactor * sharp : analysis.h / 2;
    for (int attempt = 0; attempt < mostHalvings; ++attempt, h /= 2) {
        const Answer<Roots> roots = study.rootsAt(method, roundedDown(h), tau);
        if (roots && stabilityOf(roots->radius, roots->error, 1) == Stability::Stable)
            return roundedDown(h);
    }
    return std::nullopt;
}

} // namespace

std::optional<Stability> Analysis::scheme() const {
    // A limit is a proof, and holds even where the spectral radius is too near 1 to tell.
    if (h < guarantees.best() || (roots && roots->radius < 1 + roots->error && h < sharp.value.value_or(0)))
        return Stability::Stable;
    if (roots)
        return stabilityOf(roots->radius, roots->error, 1);
    return h < sharp.value.value_or(0) ? std::optional(Stability::Stable) : std::nullopt;
}

std::optional<Stability> Analysis::equation() const {
    return rightmostRoot ? std::optional(stabilityOf(rightmostRoot->x.real(), rightmostRoot->error, 0)) : std::nullopt;
}

Analysis analyze(const Study& study, const Settings& settings, Depth depth) {
    const double tau = study.problem().tau;
    Analysis analysis{settings.h, depth == Depth::Full ? checkedDelay(settings.method, tau, settings.h)
                                                       : splitDelay(tau, settings.h)};
    analysis.p = study.p(settings);
    analysis.field = study.pair().radius(analysis.p);
    analysis.guarantees = study.guarantees(settings.method, analysis.p);
    analysis.depth = depth;
    if (depth == Depth::Guarantees)
        return analysis;
    analysis.sharp = study.sharpLimit(settings.method);
    analysis.rightmostRoot = study.rightmostRoot();
    analysis.criticalDelay = study.criticalDelay();
    analysis.roots = study.roots(settings.method, settings.h);
    if (analysis.scheme() == Stability::Unstable && analysis.equation() == Stability::Stable)
        analysis.workingStep = workingStep(study, settings.method, analysis);
    return analysis;
}

std::vector<std::string> notesOf(const Study& study, const Analysis& analysis) {
    std::vector<std::string> notes;
    const auto add = [&](const std::string& note) {
        if (!note.empty() && std::find(notes.begin(), notes.end(), note) == notes.end())
            notes.push_back(note);
    };
    add(study.problem().linearisation);
    const Guarantees& limits = analysis.guarantees;
    for (const StepLimit* limit : {&limits.fieldOfValues, &limits.perMode, &limits.largestEigenvalue, &analysis.sharp})
        add(limit->note);
    const Spectrum& spectrum = study.pair().spectrum();
    if (!spectrum.smallest)
        add(spectrum.values.empty() ? "A is not Hermitian, and too large for its eigenvalues to be computed."
                                    : "A has complex eigenvalues, so there is no smallest or largest.");
    if (!study.pair().allowsEveryP())
        add("At this size only p = 0, 1 and 2 are available, and the eigenvalues of A⁻¹B are skipped.");
    if (analysis.depth == Depth::Guarantees)
        add("The sharp limit, the spectral radius and the equation's own stability were not asked for.");
    add(analysis.roots.note);
    add(analysis.rightmostRoot.note);
    add(analysis.criticalDelay.note);
    if (analysis.scheme() == Stability::Marginal)
        add(fmt::format("The spectral radius is 1 to within its error of {:.1g}: the scheme is marginal.",
                        analysis.roots->error));
    if (analysis.equation() == Stability::Marginal)
        add("The equation's rightmost root lies on the imaginary axis to within its error: the equation is marginal.");
    return notes;
}

} // namespace stabscope
