#include "core/stability/spectral_radius.h"

#include "core/stability/equation.h"
#include "core/support/limits.h"
#include "core/support/progress.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// With more steps in a delay, or more numbers in a state, the equation's roots seed as well and cost less.
constexpr std::int64_t longestArnoldiLag = 200;
constexpr std::int64_t largestArnoldiState = 500'000;
/// The modes whose roots are drawn even when they are not dominant.
constexpr std::size_t modesToDraw = 6;

Roots rootsOfModes(std::vector<Mode> modes, const Method& method, double h, Delay delay, bool draw) {
    // The likeliest mode first, so that most others fail a cheap test.
    const auto gain = [&](const Mode& mode) { return std::abs(mode.gamma) / (std::abs(mode.lambda) + 1e-300); };
    std::stable_sort(modes.begin(), modes.end(), [&](const Mode& a, const Mode& b) { return gain(a) > gain(b); });
    const std::vector<double> angles = angleGrid(method);
    Roots all;
    for (std::size_t i = 0; i < modes.size(); ++i) {
        checkpoint();
        const ScalarRecurrence recurrence = modeRecurrence(method, delay, h * modes[i].lambda, h * modes[i].gamma);
        const bool drawn = draw && i < modesToDraw;
        if (!drawn && surelyInside(recurrence, all.radius, angles))
            continue;
        const Roots own = allRoots(recurrence);
        const bool dominant = own.radius > all.radius;
        if (dominant)
            std::tie(all.radius, all.error) = std::pair(own.radius, own.error);
        if (drawn || dominant)
            all.values.insert(all.values.end(), own.values.begin(), draw ? own.values.end() : own.values.begin() + 1);
    }
    std::sort(all.values.begin(), all.values.end(), [](Complex a, Complex b) { return std::norm(a) > std::norm(b); });
    return all;
}

Characteristic characteristicOf(const Transfer& transfer, const Recurrence& r) {
    const auto lag = static_cast<double>(r.lag);
    Characteristic f;
    f.value = [r, lag](Complex x) {
        const Zeta zeta = Zeta::fromLog(x);
        return Pencil{r.rho(zeta), r.h * r.sigma(zeta), r.h * r.delayed(zeta) * std::exp(-lag * x)};
    };
    f.slope = [r, lag, rho = r.rho.derivative(), sigma = r.sigma.derivative(), q = r.delayed.derivative()](Complex x) {
        const Zeta zeta = Zeta::fromLog(x);
        return Pencil{zeta.value * rho(zeta), r.h * zeta.value * sigma(zeta),
                      r.h * (zeta.value * q(zeta) - lag * r.delayed(zeta)) * std::exp(-lag * x)};
    };
    f.delay = lag + 1;
    f.periodic = true;
    const bool real = transfer.pair().isReal();
    f.frequencies = linearGrid(real ? 0 : -pi, pi, real ? 17 : 33);
    for (const double omega : transfer.frequencies(4))
        if (std::abs(r.h * omega) < 0.19)
            f.frequencies.push_back(r.h * omega);
    for (const Complex lambda : transfer.telling()) {
        for (const Complex pole : (r.rho + (r.h * lambda) * r.sigma).roots()) {
            f.poles.push_back(std::log(pole));
            if (std::abs(pole) > 0.8 && (std::arg(pole) > 1e-9 || !real))
                f.frequencies.push_back(std::arg(pole));
        }
    }
    sortUnique(f.frequencies);
    return f;
}

} // namespace

Stability stabilityOf(double value, double error, double threshold) {
    if (std::abs(value - threshold) <= error)
        return Stability::Marginal;
    return value < threshold ? Stability::Stable : Stability::Unstable;
}

Answer<Roots> schemeRoots(const Transfer& transfer, const Method& method, double h, Delay delay, std::size_t wanted) {
    const Stencil nodes = stencil(method, delay);
    const Pair& pair = transfer.pair();
    if (pair.scalarEquations() && delay.m <= limits::delaySteps)
        return {rootsOfModes(*pair.scalarEquations(), method, h, delay, wanted > 1)};
    if (delay.m > limits::delaySteps)
        return Answer<Roots>::none(
            fmt::format("The spectral radius was skipped: {} steps in a delay are past the limit of {}.", delay.m,
                        limits::delaySteps));

    const Recurrence recurrence{method.rho, method.sigma, delayedPolynomial(method, nodes), nodes.lag, h};
    const std::size_t count = std::max<std::size_t>(wanted, 6);
    std::vector<Complex> seeds;
    if (nodes.lag <= 12 || (nodes.lag <= longestArnoldiLag && nodes.lag * pair.size() <= largestArnoldiState)) {
        seeds = dominantSeeds(pair, recurrence, count);
    } else {
        for (const Complex s : equationSeeds(pair, h * (static_cast<double>(delay.m) - delay.u), count))
            seeds.push_back(h * s);
    }
    const std::vector<Root> found = rightmostRoots(transfer, characteristicOf(transfer, recurrence), seeds);
    if (found.empty())
        return Answer<Roots>::none("The search for the scheme's dominant root did not converge.");
    Roots roots{{}, std::exp(found.front().x.real())};
    roots.error = roots.radius * (found.front().error + 4 * epsilon);
    for (const Root& root : found) {
        roots.values.push_back(std::exp(root.x));
        if (pair.isReal() && std::abs(std::sin(root.x.imag())) > root.error)
            roots.values.push_back(std::conj(roots.values.back()));
    }
    return {roots};
}

} // namespace stabscope
