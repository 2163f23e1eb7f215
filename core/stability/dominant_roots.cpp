#include "core/stability/dominant_roots.h"

#include "core/roots/rightmost.h"
#include "core/roots/seeds.h"
#include "core/support/limits.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// The roots of this many scalar blocks are drawn even when they are not dominant.
constexpr std::size_t blocksToDraw = 6;
/// Drawn roots closer than this are one.
constexpr double sameZeta = 1e-9;
/// An error bound above this, relative to the root, is mentioned. Such bounds run some hundred times above the error
/// itself, which is promised to be 1e-8.
constexpr double notableError = 1e-6;

/// Every root of the modes with the most feedback.
std::vector<Complex> rootsToDraw(const Blocks& blocks, const Method& method, double h, Delay delay) {
    std::vector<Mode> modes;
    for (const Block& block : blocks.parts)
        if (block.mode())
            modes.push_back(*block.mode());
    std::stable_sort(modes.begin(), modes.end(), [](const Mode& a, const Mode& b) {
        const auto feedback = [](const Mode& mode) { return mode.gamma == 0.0 ? 0 : std::abs(mode.mu()); };
        return feedback(a) > feedback(b);
    });
    modes.resize(std::min(modes.size(), blocksToDraw));
    std::vector<Complex> values;
    for (const Mode& mode : modes)
        for (const Complex zeta : allRoots(modeRecurrence(method, delay, h * mode.lambda, h * mode.gamma)).values)
            if (std::isfinite(std::abs(zeta)))
                values.push_back(zeta);
    return values;
}

} // namespace

Answer<Root> rightmostRootOf(const Pair& pair, const Blocks& blocks, const std::vector<double>& taus,
                             std::optional<Complex> estimate) {
    // Far to the right the delayed terms vanish, so a negative eigenvalue lambda of A puts a root near -lambda.
    const double smallest = pair.spectrum().smallest.value_or(0);
    std::vector<Complex> seeds;
    if (smallest < 0)
        seeds.emplace_back(-smallest);
    if (estimate)
        seeds.push_back(*estimate);
    const FoundRoots found = findRightmost(blocks, equationWeighting(taus), seeds);
    if (!found.counted)
        return Answer<Root>::none("The equation's rightmost root is not given: no count could confirm it, as the "
                                  "numbers overflow or too many roots lie close to it.");
    Root root = found.roots.front();
    const double scale = std::abs(root.x);
    root.error += found.slack;
    if (root.error > notableError * scale && root.error < std::abs(root.x.real()))
        return {root, fmt::format("The equation's rightmost root is ill-conditioned or has close rivals, so its real "
                                  "part may be off by {:.1g}.",
                                  root.error)};
    return {root};
}

Answer<Roots> largestRootsOf(const Pair& pair, const Blocks& blocks, const Method& method, double h,
                             const std::vector<Delay>& delays, std::size_t wanted, std::optional<Complex> estimate) {
    const Weighting weighting = schemeWeighting(method, h, delays);
    for (const Delay delay : delays)
        if (delay.m > limits::delaySteps)
            return Answer<Roots>::none(
                fmt::format("The spectral radius was skipped: {} steps in a delay are past the limit of {}.", delay.m,
                            limits::delaySteps));
    const bool oneTerm = pair.matrices().hasOneTerm();
    const bool seeded = wanted > 1 && (!oneTerm || std::ssize(blocks.parts) < pair.size());
    std::vector<Complex> seeds =
        seeded ? seedsOfScheme(pair.matrices(), method, h, delays, wanted) : std::vector<Complex>{};
    if (estimate)
        seeds.push_back(*estimate);
    const FoundRoots found = findRightmost(blocks, weighting, seeds);
    if (!found.counted)
        return Answer<Roots>::none("The spectral radius is not given: no count could confirm it, as the numbers "
                                   "overflow or too many roots lie close to it.");
    const Root& best = found.roots.front();
    Roots roots{{}, std::exp(best.x.real())};
    const double relativeError = std::expm1(best.error + found.slack);
    roots.error = std::isinf(roots.radius) ? 0 : roots.radius * (relativeError + 4 * epsilon);
    if (wanted > 1 && oneTerm)
        roots.values = rootsToDraw(blocks, method, h, delays.front());
    for (const Root& root : found.roots) {
        const Complex zeta = std::isinf(root.x.real()) ? roots.radius : Zeta::fromLog(root.x).value;
        for (const Complex value : {zeta, blocks.isReal ? std::conj(zeta) : zeta})
            if (std::none_of(roots.values.begin(), roots.values.end(),
                             [&](Complex known) { return std::abs(known - value) <= sameZeta * std::abs(value); }))
                roots.values.push_back(value);
    }
    std::sort(roots.values.begin(), roots.values.end(),
              [](Complex a, Complex b) { return std::norm(a) > std::norm(b); });
    if (relativeError > notableError)
        return {roots, fmt::format("The scheme's largest root is ill-conditioned or has close rivals, so the spectral "
                                   "radius may be off by {:.1g}.",
                                   roots.error)};
    return {roots};
}

} // namespace stabscope
