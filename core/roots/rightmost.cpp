#include "core/roots/rightmost.h"

#include "core/roots/climb.h"
#include "core/roots/cluster.h"
#include "core/roots/count.h"
#include "core/roots/determinant.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <numeric>

namespace stabscope {
namespace {

constexpr int mostNewtonSteps = 80; // a defective root converges only linearly
/// Newton's steps are cut to this length, in units of 1 / delay, or they would overshoot to the far left.
constexpr double longestNewtonStep = 2;
/// A last step below this length, in the same units, is slow convergence and not divergence.
constexpr double stagnantStep = 0.1;
/// This many of a count's seeds are tried.
constexpr std::size_t mostSeeds = 5;
/// Halving the range of doubles takes fewer lines than this.
constexpr int mostLines = 64;
/// The count's line lies this far right of the best root, relatively: first a tenth of the promised accuracy. A stiff
/// mode can have too many roots that close to follow, and the line then moves out to the next margin.
constexpr std::array lineMargins{1e-9, 1e-6, 1e-3};
/// The root's error grows by this factor with each margin, so that the line also moves for a multiple root near 0.
constexpr double errorStride = 4;
/// A root may be multiple if its error is above this share of both its modulus and 1 / delay.
constexpr double suspectError = 1e-9;
/// For a scheme, |zeta| = exp(40) is infinite and exp(-40) is 0 to working precision.
constexpr double farLogarithm = 40;
/// The number of blocks in the first parallel batch of counts. The line moves only between counts.
constexpr std::size_t firstBatch = 2;

/// For a scheme, with Im x in [-pi, pi].
Complex principal(const CharacteristicMatrix& f, Complex x) {
    return f.isPeriodic() ? Complex(x.real(), std::remainder(x.imag(), 2 * pi)) : x;
}

/// Nonlinear inverse iteration, until x is well within the root's error.
std::optional<Root> newton(const CharacteristicMatrix& f, Complex x) {
    DeterminantSampler sampler = samplerOfF(f, DeterminantSampler::Aim::OneRoot);
    const double radian = 1 / (f.delay() + f.steps().value_or(0));
    Complex step = 0;
    for (int iteration = 0; iteration < mostNewtonSteps; ++iteration) {
        const DeterminantSample sample = sampler(x = principal(f, x - step));
        if (!sample.isFinite() || std::isinf(sample.distance) || (f.isPeriodic() && std::abs(x.real()) > farLogarithm))
            return std::nullopt;
        // To the right the delayed terms fade, and longer steps are safe.
        const double longest = std::max(longestNewtonStep * radian, x.real() / 2);
        step = sample.correction * std::min(1.0, longest / modulus(sample.correction));
        if (sample.relativeError > 1) {
            const double error = sampler.errorRadius(x);
            // Near a multiple root the last step may be noise.
            return Root{principal(f, modulus(step) <= error ? x - step : x), error};
        }
        if (iteration == 0)
            step *= Complex(1, 0.01); // a real start could never leave the real axis
    }
    // Near a multiple root the linearised F has spurious nearer roots, and Newton's method stagnates.
    std::optional<Root> root =
        modulus(step) < stagnantStep * radian ? multipleRootFrom(f, x, modulus(step)) : std::nullopt;
    if (root)
        root->x = principal(f, root->x);
    return root;
}

/// Inserts a root, keeping the rightmost first. If two real parts agree to round-off, the lower frequency comes first.
void insertRoot(std::vector<Root>& roots, Root root, bool isReal) {
    if (isReal)
        root.x.imag(std::abs(root.x.imag()) <= root.error ? 0 : std::abs(root.x.imag()));
    const auto isSame = [&](const Root& known) { return std::abs(known.x - root.x) <= known.error + root.error; };
    const auto follows = [&](const Root& known) {
        const double lead = root.x.real() - known.x.real();
        return std::abs(lead) <= std::min(root.error, known.error) / 8
                   ? std::abs(root.x.imag()) < std::abs(known.x.imag())
                   : lead > 0;
    };
    if (std::none_of(roots.begin(), roots.end(), isSame))
        roots.insert(std::find_if(roots.begin(), roots.end(), follows), root);
}

double lineBeyond(const Root& root, double margin) {
    return root.x.real() + std::max(root.error, margin * std::abs(root.x.real()));
}

class BlockSearch {
public:
    explicit BlockSearch(const CharacteristicMatrix& f) : f_(f) {}

    FoundRoots run(const std::vector<Complex>& seeds) {
        add(polishedRoots(f_, seeds));
        countBeyond(0, Effort::Quick, Seeds::Always);
        for (int lines = 0; lines < mostLines; ++lines) {
            if (!found_.roots.empty() && lineBeyond(found_.roots.front(), lineMargins.front()) > occupiedLine_) {
                if (const Root best = found_.roots.front(); !refutes(best) && isStillBest(best))
                    break;
            } else if (f_.isPeriodic() && (rootFreeLine_ <= -farLogarithm || occupiedLine_ >= farLogarithm)) {
                return {{{rootFreeLine_ <= -farLogarithm ? -infinity : infinity}}, true};
            } else {
                countBeyond(lineBetween(), Effort::Quick, Seeds::Always);
            }
        }
        if (found_.counted)
            centre(found_.roots.front());
        return found_;
    }

private:
    /// Moves a multiple root to the mean of its cluster: Newton's method stops anywhere within its error.
    void centre(Root& root) const {
        if (root.error <= suspectError * std::max(std::abs(root.x), f_.delay() > 0 ? 1 / f_.delay() : 0))
            return;
        const Complex mean = principal(f_, clusterAround(f_, root.x, errorStride * root.error).mean);
        root = {mean, root.error + std::abs(mean - root.x)};
        if (f_.block().isReal())
            root.x.imag(std::abs(mean.imag()) <= root.error ? 0 : std::abs(mean.imag()));
    }

    void add(const std::vector<Root>& roots) {
        const std::size_t known = found_.roots.size();
        for (const Root& root : roots)
            insertRoot(found_.roots, root, f_.block().isReal());
        if (found_.roots.size() > known && !roots.empty())
            insertRoot(found_.roots, rightmostNeighbour(f_, roots.front()), f_.block().isReal());
    }

    LineCount countBeyond(double line, Effort effort, Seeds seeds) {
        LineCount count = countRoots(f_, line, effort, seeds);
        if (count.beyond == 0)
            rootFreeLine_ = std::min(rootFreeLine_, line);
        else
            lowerLine_ = std::max(lowerLine_, line);
        if (count.beyond > 0)
            occupiedLine_ = std::max(occupiedLine_, line);
        add(rootsFromFirstSeeds(f_, count.seeds));
        return count;
    }

    [[nodiscard]] bool isStillBest(const Root& root) const {
        return found_.roots.front().x.real() <= lineBeyond(root, lineMargins.front());
    }

    /// Whether a root is found beyond `best`. If a count shows that there is none, `best` is confirmed.
    bool refutes(const Root& best) {
        double error = best.error / errorStride;
        for (const double margin : lineMargins) {
            const double line = lineBeyond({best.x, error *= errorStride}, margin);
            LineCount count = countBeyond(line, Effort::Quick, Seeds::UnlessRootFree);
            if (!count.beyond && isStillBest(best))
                count = countBeyond(line, Effort::Full, Seeds::UnlessRootFree);
            if (count.beyond == 0) {
                found_.counted = true;
                found_.roots.front().error += count.indentation;
                found_.slack = margin == lineMargins.front() ? 0 : line - best.x.real();
                return false;
            }
            if (count.beyond || !isStillBest(best))
                return true;
        }
        return false;
    }

    /// The next line of the bisection, on a scale that is logarithmic far from 0. The norms bound the equation's roots.
    [[nodiscard]] double lineBetween() const {
        const double norm = f_.block().norm();
        const double unit = f_.isPeriodic() ? 1 / (f_.delay() + 1) : std::min(1 / f_.delay(), norm > 0 ? norm : 1);
        const auto scaled = [&](double line) { return std::asinh(line / unit); };
        // Until the rightmost root is bracketed, each line goes several times as far as the last.
        const double next = std::isinf(rootFreeLine_) ? 2 * std::max(scaled(lowerLine_), 0.5)
                            : std::isinf(lowerLine_)  ? std::min(scaled(rootFreeLine_), 0.0) - 1
                                                      : (scaled(lowerLine_) + scaled(rootFreeLine_)) / 2;
        const double line = unit * std::sinh(next);
        return f_.isPeriodic() ? std::clamp(line, -farLogarithm, farLogarithm) : std::min(line, 2 * norm + unit);
    }

    const CharacteristicMatrix& f_;
    FoundRoots found_;
    double occupiedLine_ = -infinity; ///< a count has shown a root beyond this line
    double lowerLine_ = -infinity;    ///< a count has shown a root beyond this line, or has given up
    double rootFreeLine_ = infinity;  ///< a count has shown no root beyond this line
};

/// A golden-ratio permutation that starts at 0, so that few blocks have a root to the right of all earlier blocks.
std::vector<std::size_t> scatteredOrder(std::size_t count) {
    auto stride = static_cast<std::size_t>(static_cast<double>(count) / std::numbers::phi) + 1;
    while (std::gcd(stride, count) != 1)
        ++stride;
    std::vector<std::size_t> order(count);
    for (std::size_t k = 0; k < count; ++k)
        order[k] = k * stride % count;
    return order;
}

} // namespace

std::vector<Root> polishedRoots(const CharacteristicMatrix& f, const std::vector<Complex>& starts) {
    std::vector<Root> roots;
    for (const std::optional<Root>& root : parallelMap(starts, [&](Complex start) { return newton(f, start); }))
        if (root && std::isfinite(root->error))
            insertRoot(roots, *root, f.block().isReal());
    return roots;
}

std::vector<Root> rootsFromFirstSeeds(const CharacteristicMatrix& f, std::vector<Complex> seeds) {
    seeds.resize(std::min(seeds.size(), mostSeeds));
    return polishedRoots(f, seeds);
}

std::optional<Root> rightmostNear(const Blocks& blocks, const Weighting& weighting, Complex estimate) {
    std::vector<Root> roots;
    for (const Block& block : blocks.parts) {
        const CharacteristicMatrix f(block, weighting);
        if (const std::optional<Root> root = newton(f, estimate); root && std::isfinite(root->error))
            insertRoot(roots, rightmostNeighbour(f, *root), blocks.isReal);
    }
    return roots.empty() ? std::nullopt : std::optional(roots.front());
}

FoundRoots findRightmost(const Blocks& blocks, const Weighting& weighting, const std::vector<Complex>& seeds) {
    FoundRoots all{.counted = true};
    double line = -infinity;  // of the best root so far
    double reach = -infinity; // no root lies beyond this by more than its own error,
    double bound = -infinity; // or beyond this at all
    const auto search = [&](const Block& block) {
        const FoundRoots own = BlockSearch({block, weighting})
                                   .run(block.size() > 1 || block.whole().terms() > 3 ? seeds : std::vector<Complex>{});
        all.counted = all.counted && own.counted;
        for (const Root& root : own.roots)
            insertRoot(all.roots, root, blocks.isReal);
        if (!own.counted)
            return;
        const Root& best = own.roots.front();
        line = std::max(line, std::isinf(best.x.real()) ? best.x.real() : lineBeyond(best, lineMargins.front()));
        reach = std::max(reach, best.x.real() + own.slack);
        bound = std::max(bound, best.x.real() + best.error);
    };
    const auto hasNoRootBeyond = [&](const Block& block) {
        const LineCount count = std::isinf(line) ? LineCount{} : countRoots({block, weighting}, line, Effort::Quick);
        return line == infinity || (count.beyond == 0 && count.indentation <= all.roots.front().error);
    };
    const std::vector<std::size_t> order = scatteredOrder(blocks.parts.size());
    search(blocks.parts.front());
    for (std::size_t first = 1, batch = firstBatch; first < order.size() && all.counted; first += batch, batch *= 2) {
        std::vector<char> rootFree(std::min(batch, order.size() - first));
        parallelFor(rootFree.size(),
                    [&](std::size_t k) { rootFree[k] = hasNoRootBeyond(blocks.parts[order[first + k]]); });
        const double checked = line;
        for (std::size_t k = 0; k < rootFree.size() && all.counted; ++k)
            if (const Block& block = blocks.parts[order[first + k]];
                rootFree[k] == 0 && (line == checked || !hasNoRootBeyond(block)))
                search(block);
    }
    if (all.counted && std::isfinite(line)) {
        Root& best = all.roots.front();
        best.error = std::max(best.error, bound - best.x.real());
        all.slack = reach - best.x.real() > best.error ? reach - best.x.real() : 0;
    }
    return all;
}

} // namespace stabscope
