#include "core/stability/equation.h"

#include "core/support/parallel.h"
#include "core/support/search.h"

#include <algorithm>

namespace stabscope {
namespace {

/// With 48 steps in a delay, BDF2 places the first few roots well within Newton's reach.
constexpr Index mostSeedSteps = 48;
constexpr Index largestSeedState = 500'000;

/// The principal branch of w exp(w) = z: Winitzki's approximation, then Halley's iteration.
Complex lambertW(Complex z) {
    const Complex y = std::sqrt(2 * std::numbers::e * z + 2.0);
    const Complex outer = 2.0 * std::log(1.0 + 0.8842 * y);
    Complex w = (outer - std::log(1.0 + 0.9294 * std::log(1.0 + 0.5106 * y)) - 1.213) / (1.0 + 1.0 / (outer + 4.688));
    for (int iteration = 0; iteration < 40; ++iteration) {
        const Complex miss = w * std::exp(w) - z;
        const Complex step = miss / (std::exp(w) * (w + 1.0) - (w + 2.0) * miss / (2.0 * w + 2.0));
        if (!std::isfinite(std::abs(step)))
            break;
        w -= step;
        if (std::abs(step) <= epsilon * std::abs(w))
            break;
    }
    return w;
}

/// s = -lambda + W(gamma tau exp(lambda tau)) / tau. The principal branch is the rightmost (Shinozaki and Mori, 2006).
Complex scalarRoot(const Mode& mode, double tau) {
    if (tau == 0 || mode.gamma == 0.0)
        return mode.gamma - mode.lambda;
    const Complex logGain = std::log(mode.gamma * tau);
    const double phase = logGain.imag() + mode.lambda.imag() * tau;
    const Complex logZ(logGain.real() + mode.lambda.real() * tau, std::remainder(phase, 2 * pi));
    if (logZ.real() < 5)
        return lambertW(std::exp(logZ)) / tau - mode.lambda;
    // For a stiff mode z overflows and w - lambda tau cancels, so solve w + ln w = ln z and use that instead.
    Complex w = logZ - std::log(logZ);
    for (int iteration = 0; iteration < 8; ++iteration)
        w -= (w + std::log(w) - logZ) / (1.0 + 1.0 / w);
    return (logGain - std::log(w) + Complex(0, logZ.imag() - phase)) / tau;
}

Root rightmostOfModes(const std::vector<Mode>& modes, double tau, bool isReal) {
    Root best{-infinity};
    for (const Mode& mode : modes) {
        const Complex s = scalarRoot(mode, tau);
        // ds/dlambda = -1 / (1 + (s + lambda) tau), and lambda and gamma carry round-off.
        const double size = std::abs(mode.lambda) + std::abs(mode.gamma);
        if (s.real() > best.x.real())
            best = {s, 64 * epsilon * size / std::max(std::abs(1.0 + (s + mode.lambda) * tau), 1e-7)};
    }
    if (isReal)
        best.x.imag(std::abs(best.x.imag()) <= best.error ? 0 : std::abs(best.x.imag()));
    return best;
}

/// The delay at which exp(-i omega tau) g = 1.
double crossingDelay(double omega, Complex g) {
    const double angle = (omega > 0 ? 1 : -1) * std::arg(g);
    return omega == 0 ? infinity : (angle < 0 ? angle + 2 * pi : angle) / std::abs(omega);
}

double scalarCriticalDelay(const Mode& mode) {
    const double excess = std::abs(mode.gamma) - std::abs(mode.lambda.real());
    const double noise = 16 * epsilon * std::abs(mode.gamma);
    if (excess < -noise || mode.gamma == 0.0)
        return infinity;
    const double reach =
        excess <= noise ? 0 : std::sqrt(excess * (std::abs(mode.gamma) + std::abs(mode.lambda.real())));
    double first = infinity;
    for (const double offset : {reach, -reach})
        first = std::min(first,
                         crossingDelay(offset - mode.lambda.imag(), mode.gamma / Complex(mode.lambda.real(), offset)));
    return first;
}

/// The k-th largest |g(i omega)| is continuous, so each crossing of the unit circle is a sign change for some k.
double firstCrossingDelay(const Transfer& transfer) {
    constexpr double floor = 0.7;
    const auto values = [&](double omega) { return transfer.eigenvalues({0, omega}, 1, floor, 1e-11); };
    const auto excess = [=](const std::vector<Complex>& g, std::size_t k) {
        return k < g.size() ? std::clamp(std::abs(g[k]), floor, 2.0) - 1 : floor - 1;
    };
    const std::vector<double> grid = transfer.frequencies(24);
    const std::vector<std::vector<Complex>> table = parallelMap(grid, values);
    std::size_t branches = 0;
    for (const std::vector<Complex>& g : table)
        branches = std::max(branches, g.size());
    double first = infinity;
    for (std::size_t k = 0; k < branches; ++k) {
        const auto f = [&](double omega) { return excess(values(omega), k); };
        std::vector<Sample> samples;
        for (std::size_t i = 0; i < grid.size(); ++i) {
            // |g(0)| = 1 is no crossing, and its round-off must not make one.
            const double value = excess(table[i], k);
            if (grid[i] != 0 || std::abs(value) > 1e-12)
                samples.push_back({grid[i], value});
        }
        // A hump or a dip may cross 1 and return between two grid points.
        for (std::size_t i = 1, count = samples.size(); i + 1 < count; ++i) {
            const double sign = samples[i].value > 0 ? 1 : -1;
            const double here = sign * samples[i].value;
            if (here < 0.1 && here < sign * samples[i - 1].value && here < sign * samples[i + 1].value) {
                const Sample turn =
                    minimise([&](double w) { return sign * f(w); }, {samples[i - 1].at, samples[i + 1].at});
                if (turn.value < -1e-12)
                    samples.push_back({turn.at, sign * turn.value});
            }
        }
        std::sort(samples.begin(), samples.end(), [](Sample a, Sample b) { return a.at < b.at; });
        for (std::size_t i = 1; i < samples.size(); ++i) {
            if ((samples[i - 1].value > 0) == (samples[i].value > 0))
                continue;
            const double omega = findRoot(f, samples[i - 1], samples[i]);
            for (const Complex g : values(omega))
                if (std::abs(std::abs(g) - 1) < 1e-7)
                    first = std::min(first, crossingDelay(omega, g));
        }
    }
    return first;
}

} // namespace

std::vector<Complex> equationSeeds(const Pair& pair, double tau, std::size_t count) {
    const Method bdf2 = methodNamed("bdf2");
    const Index m = std::clamp<Index>(largestSeedState / pair.size(), 12, mostSeedSteps);
    const double h = tau / static_cast<double>(m);
    // The delayed term is taken at the new time, not extrapolated, so the scheme adds no roots of its own.
    std::vector<Complex> seeds = dominantSeeds(pair, {bdf2.rho, bdf2.sigma, bdf2.sigma, m, h}, count);
    for (Complex& seed : seeds)
        seed /= h;
    return seeds;
}

Answer<Root> rightmostRoot(const Transfer& transfer, double tau) {
    const Pair& pair = transfer.pair();
    if (pair.scalarEquations())
        return {rightmostOfModes(*pair.scalarEquations(), tau, pair.isReal())};
    const double norm = pair.a().normBound() + pair.b().normBound();
    // Too short a delay changes no digit.
    const bool instant = tau * pair.b().normBound() < epsilon;
    if (instant && pair.size() <= generalEigenLimit / 3) {
        const Complex s = eigenvaluesOf(pair.b().dense<Complex>() - pair.a().dense<Complex>()).back();
        return {Root{s, 64 * epsilon * norm}};
    }
    // The search needs a length of time, and without a delay the matrices supply one.
    const double span = std::max(tau, 1 / (pair.b().normBound() + std::abs(transfer.lambdas().front())));
    Characteristic f{[tau](Complex s) {
                         return Pencil{s, 1, std::exp(-s * tau)};
                     },
                     [tau](Complex s) {
                         return Pencil{1, 0, -tau * std::exp(-s * tau)};
                     },
                     span, false, transfer.frequencies(6, 1 / span)};
    for (const Complex lambda : transfer.lambdas())
        f.poles.push_back(-lambda);
    std::vector<Complex> seeds;
    if (!instant)
        seeds = equationSeeds(pair, tau, 8);
    // For a short delay the roots lie near the eigenvalues of B - A.
    if (tau < span && pair.size() <= generalEigenLimit / 3) {
        const std::vector<Complex> values = eigenvaluesOf(pair.b().dense<Complex>() - pair.a().dense<Complex>());
        seeds.insert(seeds.end(), values.rbegin(), values.rbegin() + std::min<Index>(pair.size(), 6));
    } else if (tau < span) {
        const Method bdf1 = methodNamed("bdf1");
        for (const Complex x : dominantSeeds(pair, {bdf1.rho, bdf1.sigma, bdf1.sigmaStar, 0, span / 4}, 8))
            seeds.push_back(x * 4.0 / span);
    }
    const std::vector<Root> roots = rightmostRoots(transfer, f, seeds);
    if (roots.empty())
        return Answer<Root>::none("The search for the equation's rightmost root did not converge.");
    return {roots.front()};
}

Answer<double> criticalDelay(const Transfer& transfer) {
    const Answer<Root> instant = rightmostRoot(transfer, 0);
    if (!instant)
        return Answer<double>::none(instant.note);
    if (instant->x.real() >= -instant->error)
        return {0.0};
    if (const auto& modes = transfer.pair().scalarEquations()) {
        double first = infinity;
        for (const Mode& mode : *modes)
            first = std::min(first, scalarCriticalDelay(mode));
        return {first};
    }
    return {transfer.peakGain() < 1 ? infinity : firstCrossingDelay(transfer)};
}

} // namespace stabscope
