#include "core/stability/sharp.h"

#include "core/region/disc.h"
#include "core/support/parallel.h"
#include "core/support/search.h"

#include <algorithm>

namespace stabscope {
namespace {

/// A peak gain this close to 1 is 1.
constexpr double marginalGain = 1e-12;
/// Enough to tell a gain that is clearly below 1, and what the limit's 1e-8 needs.
constexpr double roughTolerance = 1e-2;
constexpr double fineTolerance = 1e-10;
/// Between grid points a peak rises by less than this factor, in theta and in h.
constexpr double nearOne = 0.8;
/// Beyond h |lambda| = 1e4 every mode is stiff and the gain changes slowly; at 1e14 it has reached its limit.
constexpr double stiffStep = 1e4;
constexpr double endlessStep = 1e14;

class LoopGain {
public:
    LoopGain(const Transfer& transfer, const Method& method) : transfer_(transfer), method_(method) {
        for (const Complex lambda : transfer.lambdas())
            softest_ = std::min(softest_, std::abs(lambda));
    }

    [[nodiscard]] double softest() const { return softest_; }

    /// The maximum over theta. It is precise only where that matters: near 1.
    double operator()(double h) const {
        const auto samples = parallelMap(angles(h), [&](double theta) {
            return Sample{theta, -at(h, theta, roughTolerance)};
        });
        const auto loss = [&](double theta) { return -at(h, theta, fineTolerance); };
        double highest = 0;
        for (const Sample& sample : samples)
            highest = std::max(highest, -sample.value);
        if (highest < nearOne || highest > 2)
            return std::min(highest, 2.0);
        std::vector<Sample> refined = samples;
        for (Sample& sample : refined)
            if (-sample.value > nearOne * highest)
                sample.value = loss(sample.at);
        return std::min(2.0, -localMinima(loss, refined, 18, -nearOne * highest).front().value);
    }

private:
    [[nodiscard]] double at(double h, double theta, double tolerance) const {
        const Zeta zeta = Zeta::onCircle(theta);
        const Complex rho = method_.rho(zeta);
        const Complex sigma = method_.sigma(zeta);
        const double star = std::abs(method_.sigmaStar(zeta));
        // log of the spectral radius is subharmonic in s = rho / (h sigma), so for Re s >= 0 the peak gain bounds it.
        const double bound = transfer_.peakGain() * star / std::abs(sigma);
        if ((rho * std::conj(sigma)).real() >= 0 && bound < nearOne * nearOne)
            return bound;
        return std::min(star * transfer_.radius(rho / h, sigma, tolerance), 1e100);
    }

    [[nodiscard]] std::vector<double> angles(double h) const {
        const bool cheap = transfer_.pair().size() <= 12;
        std::vector<double> grid = linearGrid(0, pi, cheap ? 65 : 21);
        const double finest = std::min(h * softest_, 1e7 * angleGrid(method_)[1]) / 20;
        for (const double theta : decadeGrid(finest, 0.14, cheap ? 10 : 4))
            grid.push_back(theta);
        for (std::size_t k = 1, count = grid.size(); k < count; ++k)
            grid.push_back(-grid[k]);
        // A root of rho + h lambda sigma near the circle makes a peak as narrow as its distance.
        for (const Complex lambda : transfer_.telling()) {
            for (const Complex root : (method_.rho + (h * lambda) * method_.sigma).roots()) {
                const double distance = 1 - std::abs(root);
                if (distance < std::min(0.3, std::abs(std::arg(root))))
                    for (const double offset : {-1.5, 0.0, 1.5})
                        grid.push_back(std::clamp(std::arg(root) + offset * distance, -pi, pi));
            }
        }
        if (transfer_.pair().isReal()) {
            std::erase_if(grid, [](double theta) { return theta < 0; });
        } else {
            // The circle closes, so a peak at its seam needs neighbours on both sides.
            grid.push_back(pi * 1.02);
        }
        sortUnique(grid);
        // Points that all but coincide would make a false local maximum with no room to refine it.
        grid.erase(std::unique(grid.begin(), grid.end(), [](double a, double b) { return b - a < 1e-9 * std::abs(b); }),
                   grid.end());
        return grid;
    }

    const Transfer& transfer_;
    const Method& method_;
    double softest_ = infinity;
};

/// The first h in the ascending grid's range at which the gain reaches 1.
std::optional<double> firstCrossing(const LoopGain& gain, const std::vector<double>& grid) {
    const auto excess = [&](double h) { return gain(h) - 1; };
    Sample before{grid.front(), excess(grid.front())};
    for (int halvings = 0; before.value >= 0; ++halvings) {
        const Sample shorter{before.at / 2, excess(before.at / 2)};
        if (shorter.value < 0)
            return findRoot(excess, shorter, before, 36);
        if (halvings == 60)
            return 0;
        before = shorter;
    }
    Sample earlier = before;
    for (std::size_t k = 1; k < grid.size(); ++k) {
        const Sample here{grid[k], excess(grid[k])};
        if (here.value >= 0)
            return findRoot(excess, before, here, 36);
        // The gain need not be monotone: a hump may cross 1 between grid points.
        if (before.value > nearOne - 1 && before.value > std::max(earlier.value, here.value) + 1e-6) {
            const Sample top = minimise([&](double h) { return -excess(h); }, {earlier.at, here.at}, 14);
            if (top.value <= 0)
                return findRoot(excess, earlier, {top.at, -top.value}, 36);
        }
        earlier = std::exchange(before, here);
    }
    return std::nullopt;
}

} // namespace

StepLimit sharpLimit(const Transfer& transfer, const Method& method) {
    const Pair& pair = transfer.pair();
    const std::vector<Complex>& lambdas = transfer.lambdas();
    const bool decays = std::all_of(lambdas.begin(), lambdas.end(),
                                    [](Complex lambda) { return lambda.real() > 64 * epsilon * std::abs(lambda); });
    if (!decays || transfer.peakGain() >= 1 - std::max(marginalGain, pair.spectrum().relativeError))
        return {0.0, "The sharp limit is 0: the equation itself is unstable or marginal for some delay, so no step "
                     "can be stable for every delay."};
    if (const auto& equations = pair.scalarEquations(); equations && allRealAndPositive(*equations))
        return modeLimits(*equations, method, pair.spectrum().relativeError).perMode;

    double guaranteed = 0;
    for (const double p : {0, 1, 2})
        guaranteed = std::max(guaranteed, fieldOfValuesLimit(pair, method, p).value.value_or(0));
    double delayFree = infinity;
    for (const Complex lambda : pair.spectrum().smallest ? transfer.telling() : lambdas)
        delayFree = std::min(delayFree, delayFreeLimit(method, lambda));
    if (guaranteed >= delayFree || delayFree == 0)
        return {delayFree};

    const LoopGain gain(transfer, method);
    const double shortest = std::max(guaranteed, 0.01 / (pair.a().normBound() + pair.b().normBound()));
    const double stiff = std::max(shortest, stiffStep / gain.softest());
    std::vector<double> grid = decadeGrid(shortest, stiff, pair.size() <= 12 ? 10 : 5);
    for (const double h : decadeGrid(stiff, std::max(stiff, endlessStep / gain.softest()), 0.5))
        grid.push_back(h);
    if (std::erase_if(grid, [&](double h) { return h >= delayFree; }) > 0)
        grid.push_back(delayFree * (1 - 1e-10));
    sortUnique(grid);
    return {std::max(guaranteed, firstCrossing(gain, grid).value_or(delayFree))};
}

} // namespace stabscope
