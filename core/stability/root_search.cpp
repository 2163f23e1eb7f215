#include "core/stability/root_search.h"

#include "core/support/parallel.h"
#include "core/support/search.h"

#include <algorithm>

namespace stabscope {
namespace {

constexpr int mostNewtonSteps = 60; // a double root converges only linearly
constexpr std::size_t mostPoleSeeds = 6;
constexpr std::size_t mostPeaks = 4;
constexpr std::size_t mostLineSamples = 24;
constexpr std::size_t mostBranches = 4;
constexpr double gainTolerance = 1e-5;

class Search {
public:
    Search(const Transfer& transfer, const Characteristic& f)
        : transfer_(transfer), f_(f), a_(transfer.pair().a().sparse<Complex>()),
          b_(transfer.pair().b().sparse<Complex>()), spacing_(1 / f.delay) {}

    [[nodiscard]] const std::vector<Root>& roots() const { return roots_; }
    [[nodiscard]] double best() const { return roots_.empty() ? -infinity : roots_.front().x.real(); }

    void polish(const std::vector<Complex>& seeds) {
        for (const std::optional<Root>& root : parallelMap(seeds, [&](Complex seed) { return newton(seed); })) {
            const auto same = [&](const Root& known) {
                return std::abs(known.x - root->x) <= 8 * (known.error + root->error) + 1e-10 * std::abs(known.x);
            };
            if (root && std::none_of(roots_.begin(), roots_.end(), same))
                roots_.push_back(*root);
        }
        std::sort(roots_.begin(), roots_.end(), [](const Root& a, const Root& b) { return a.x.real() > b.x.real(); });
    }

    [[nodiscard]] std::vector<Complex> poleSeeds() const {
        std::vector<Complex> poles = f_.poles;
        std::erase_if(poles, [&](Complex pole) {
            return !(pole.real() > best() - spacing_) || (transfer_.pair().isReal() && pole.imag() < -1e-9 * spacing_);
        });
        std::sort(poles.begin(), poles.end(), [](Complex a, Complex b) { return a.real() > b.real(); });
        poles.resize(std::min(poles.size(), mostPoleSeeds));
        return poles;
    }

    /// On the line, each eigenvalue of the loop points to its nearest root: onB g = 1 at about x + ln(onB g) / delay.
    [[nodiscard]] std::vector<Complex> lineSeeds(double line) const {
        std::vector<Complex> seeds;
        const auto seedsAt = [&](double omega) {
            const Complex x(line, omega);
            const Pencil p = f_.value(x);
            std::vector<Complex> found = transfer_.eigenvalues(p.onI, p.onA, 0.8 / std::abs(p.onB), gainTolerance);
            found.resize(std::min(found.size(), mostBranches));
            std::erase_if(found, [&](Complex g) { return !(std::abs(p.onB * g) > 0.8); });
            for (Complex& g : found)
                g = std::isfinite(std::abs(g)) ? x + std::log(p.onB * g) * spacing_ : x;
            return found;
        };
        for (const std::vector<Complex>& found : parallelMap(promisingFrequencies(line), seedsAt))
            for (const Complex seed : found)
                if (std::none_of(seeds.begin(), seeds.end(),
                                 [&](Complex other) { return std::abs(other - seed) < 1e-3 * spacing_; }))
                    seeds.push_back(seed);
        return seeds;
    }

private:
    [[nodiscard]] std::vector<double> promisingFrequencies(double line) const {
        const auto loss = [&](double omega) {
            const Pencil p = f_.value({line, omega});
            return -std::min(1e100, std::abs(p.onB) * transfer_.radius(p.onI, p.onA, gainTolerance));
        };
        std::vector<Sample> samples = parallelMap(f_.frequencies, [&](double w) { return Sample{w, loss(w)}; });
        std::vector<Sample> peaks = localMinima(loss, samples, 16, -0.7);
        peaks.resize(std::min(peaks.size(), mostPeaks));
        std::vector<double> omegas;
        // The roots of one branch lie 2 pi / delay apart, so the best is among the nearest on either side of its peak.
        for (const Sample& peak : peaks)
            for (int k = -3; k <= 3 && peak.value < -0.999; ++k)
                omegas.push_back(peak.at + k * pi * spacing_ * 2 / 3);
        std::erase_if(samples, [](Sample sample) { return !(sample.value < -1.0001); });
        for (std::size_t k = 0; k < samples.size(); k += 1 + samples.size() / mostLineSamples)
            omegas.push_back(samples[k].at);
        return omegas;
    }

    /// Nonlinear inverse iteration: F(x) u = F'(x) v gives v = (x - root) u in the limit.
    [[nodiscard]] std::optional<Root> newton(Complex x) const {
        x += Complex(0, 1e-7 * std::min(spacing_, std::abs(x))); // a real seed could never leave the real axis
        Vector<Complex> v = randomBlock<Complex>(a_.rows(), 1).normalized();
        double last = infinity;
        for (int iteration = 0; iteration < mostNewtonSteps; ++iteration) {
            const Pencil p = f_.value(x);
            const Pencil slope = f_.slope(x);
            if (!std::isfinite(std::abs(p.onB) + std::abs(p.onI)))
                return std::nullopt;
            const Solver<Complex> solver(Sparse<Complex>(shifted(a_, p.onI, p.onA) - p.onB * b_));
            if (solver.isSingular())
                return reduced(x, 0);
            Complex step;
            double distance = 0;
            for (int pass = 0; pass < (iteration == 0 ? 4 : 2); ++pass) {
                Vector<Complex> u = slope.onI * v + slope.onA * (a_ * v) - slope.onB * (b_ * v);
                solver.solveInPlace(u);
                distance = 1 / u.stableNorm();
                if (distance == 0 || std::isnan(distance))
                    return last < 1e-6 * spacing_ ? std::optional(reduced(x, last)) : std::nullopt;
                u *= distance;
                step = std::polar(distance, std::arg(u.dot(v)));
                v = u;
            }
            const double scale = std::min(spacing_, std::abs(x) + 1e-6 * spacing_);
            if (distance < 1e-13 * scale ||
                (distance > 0.9 * last && distance < 1e-5 * scale + 64 * epsilon * std::abs(x)))
                return reduced(x - step, distance);
            x -= step * std::min(1.0, 2 * spacing_ / distance);
            last = distance;
        }
        return std::nullopt;
    }

    [[nodiscard]] Root reduced(Complex x, double distance) const {
        if (f_.periodic)
            x.imag(std::remainder(x.imag(), 2 * pi));
        const double error = 2 * distance + 16 * epsilon * (std::abs(x) + spacing_);
        if (transfer_.pair().isReal())
            x.imag(std::abs(x.imag()) <= error ? 0 : std::abs(x.imag()));
        return {x, error};
    }

    const Transfer& transfer_;
    const Characteristic& f_;
    Sparse<Complex> a_;
    Sparse<Complex> b_;
    double spacing_;
    std::vector<Root> roots_;
};

} // namespace

std::vector<Root> rightmostRoots(const Transfer& transfer, const Characteristic& characteristic,
                                 const std::vector<Complex>& seeds) {
    Search search(transfer, characteristic);
    search.polish(seeds);
    search.polish(search.poleSeeds());
    for (int round = 0; round < 12; ++round) {
        const double line = search.roots().empty() ? -round / characteristic.delay : search.best();
        search.polish(search.lineSeeds(line));
        if (!search.roots().empty() && std::abs(search.best() - line) <= 1e-6 / characteristic.delay)
            break;
    }
    return search.roots();
}

} // namespace stabscope
