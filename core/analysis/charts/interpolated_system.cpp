#include "core/analysis/charts/interpolated_system.h"

#include "core/linalg/columns.h"
#include "core/linalg/graph.h"
#include "core/linalg/krylov.h"
#include "core/method/delays.h"
#include "core/roots/characteristic.h"
#include "core/stability/reduction/hierarchy.h"
#include "core/support/parallel.h"

namespace stabscope {
namespace {

constexpr double mostInterpolatedEntries = 1.5e7;
/// The weights' derivatives are differences over this share of a span. Parameter points keep twice that from the frame.
constexpr double differenceShare = 1e-7;
/// A cubic fits where each entry's fourth difference is below this share of its change over those five points. It then
/// misplaces a value by a hundredth of the chart's accuracy, which leaves room for curves that run along the parameter.
constexpr double roughShare = 2e-3;
constexpr double entryNoise = 1e-9;
/// The model's own derivatives are differences over this share of a span, far above the noise of an equilibrium.
constexpr double modelDifference = 1e-6;
/// F is singular at an exact root, so it is then factorised this far away, relatively.
constexpr double offExactRoot = 1e-9;

/// The curves of a large system are traced on a subspace. It holds the eigenvectors to a fiftieth of the chart's
/// accuracy, and is not worth having with more vectors. Counts check the curves, so it needs no certificate.
constexpr double eigenvectorAccuracy = 4e-5;
constexpr Index mostProjectedVectors = 60;

Eigen::Map<const Sparse<Complex>> withEntries(const Sparse<Complex>& pattern, const Complex* entries) {
    return {pattern.rows(),          pattern.cols(),          pattern.nonZeros(),
            pattern.outerIndexPtr(), pattern.innerIndexPtr(), entries};
}

/// Lagrange's weights for the nodes 0 to 3, and their derivatives.
std::array<std::array<double, 4>, 2> cubicWeights(double x) {
    const double a = x, b = x - 1, c = x - 2, d = x - 3;
    return {{{-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6},
             {-(c * d + b * d + b * c) / 6, (c * d + a * d + a * c) / 2, -(b * d + a * d + a * b) / 2,
              (b * c + a * c + a * b) / 6}}};
}

/// M, A, B_1, ..., B_K and B_0, which may have no rows.
std::vector<Matrix> everyMatrixOf(const Matrices& matrices) {
    std::vector<Matrix> all{matrices.massOrIdentity(), matrices.a};
    all.insert(all.end(), matrices.terms.begin(), matrices.terms.end());
    all.resize(firstTerm + matrices.delayCount() + 1);
    return all;
}

template <class Visit>
void forEachEntry(const Matrix& matrix, const Visit& visit) {
    for (const auto& [part, unit] : {std::pair{&matrix.real(), Complex(1)}, {&matrix.imaginary(), Complex(0, 1)}})
        for (Index j = 0; j < part->outerSize(); ++j)
            for (Sparse<double>::InnerIterator entry(*part, j); entry; ++entry)
                visit(entry.row(), j, unit * entry.value());
}

} // namespace

InterpolatedSystem::InterpolatedSystem(const SystemGrid& grid)
    : grid_(grid), continuation_(grid.continuation()), cells_(latticeSize / grid.cellSize()) {
    const std::vector<LatticePoint> points = grid.points();
    // Where a parameter is 0, a system may go by its modes, and have another size than elsewhere.
    const auto sizeAt = [&](LatticePoint point) {
        return grid.at(point) && grid.at(point)->matrices ? grid.at(point)->matrices->a.rows() : 0;
    };
    std::map<Index, int> occurrences;
    for (const LatticePoint point : points)
        occurrences[sizeAt(point)] += sizeAt(point) > 0 ? 1 : 0;
    const Index size = std::ranges::max_element(occurrences, {}, [](const auto& entry) { return entry.second; })->first;
    Sparse<double> used;
    for (const LatticePoint point : points) {
        if (size == 0 || sizeAt(point) != size)
            continue;
        const Matrices* own = grid.at(point)->matrices.get();
        if (used.size() == 0)
            used = magnitudes(own->all());
        const std::vector<Matrix> all = everyMatrixOf(*own);
        for (const Matrix& matrix : all)
            forEachEntry(matrix, [&](Index i, Index j, Complex) { used.coeffRef(i, j) = 1; });
        if (static_cast<double>(used.nonZeros()) * static_cast<double>(all.size() * points.size()) >
            mostInterpolatedEntries)
            return;
    }
    if (used.size() == 0)
        return;
    used.makeCompressed();
    const IndexSet order = bandOrder(used);
    rank_.resize(order.size());
    for (Index i = 0; i < std::ssize(order); ++i)
        rank_[order[i]] = i;
    pattern_ = wholePattern_ = restricted(used, order).sparse<Complex>();
    for (const LatticePoint point : points)
        samples_.push_back(sampleOf(grid.at(point)));
    for (const LatticePoint point : points)
        isSmooth_.push_back(isSmoothAt(point.x / grid.cellSize(), point.y / grid.cellSize()));
}

std::optional<InterpolatedSystem::Sample>
InterpolatedSystem::sampleOf(const std::optional<SystemAtPoint>& system) const {
    if (!system || !system->matrices || system->matrices->a.rows() != wholePattern_.rows())
        return std::nullopt;
    const std::vector<Matrix> all = everyMatrixOf(*system->matrices);
    Sample sample{Dense<Complex>::Zero(wholePattern_.nonZeros(), std::ssize(all)),
                  Vector<double>::Map(system->delays.data(), std::ssize(system->delays))};
    bool fits = true;
    for (Index term = 0; term < std::ssize(all); ++term)
        forEachEntry(all[term], [&](Index i, Index j, Complex value) {
            const auto* end = wholePattern_.innerIndexPtr() + wholePattern_.outerIndexPtr()[rank_[j] + 1];
            const auto* row = std::lower_bound(wholePattern_.innerIndexPtr() + wholePattern_.outerIndexPtr()[rank_[j]],
                                               end, rank_[i]);
            if ((fits = fits && row != end && *row == rank_[i]))
                sample.entries(row - wholePattern_.innerIndexPtr(), term) += value;
        });
    return fits ? std::optional(projected(std::move(sample))) : std::nullopt;
}

InterpolatedSystem::Sample InterpolatedSystem::projected(Sample sample) const {
    if (basis_.size() == 0)
        return sample;
    Dense<Complex> entries(pattern_.nonZeros(), sample.entries.cols());
    for (Index j = 0; j < entries.cols(); ++j)
        entries.col(j) =
            adjointProduct<Complex>(basis_, Dense<Complex>(withEntries(wholePattern_, &sample.entries(0, j)) * basis_))
                .reshaped();
    return {std::move(entries), std::move(sample.delays)};
}

void InterpolatedSystem::projectOn(const std::vector<LocalRoot>& roots, Side side) {
    if (pattern_.rows() < smallestReduced)
        return;
    Dense<Complex> vectors = Dense<Complex>::Zero(pattern_.rows(), std::ssize(roots));
    parallelFor(roots.size(), [&](std::size_t k) {
        if (std::optional<LocalRoot> root = improved(roots[k], side); root && (root = improved(*root, side)))
            vectors.col(static_cast<Index>(k)) = root->vector;
    });
    Dense<Complex> basis = leadingDirections(leadingDirections(vectors, eigenvectorAccuracy), 0.5);
    if (basis.cols() == 0 || basis.cols() > mostProjectedVectors)
        return;
    basis_ = std::move(basis);
    pattern_ = Dense<Complex>::Ones(basis_.cols(), basis_.cols()).sparseView();
    parallelFor(samples_.size(), [&](std::size_t k) {
        if (samples_[k])
            samples_[k] = projected(std::move(*samples_[k]));
    });
}

bool InterpolatedSystem::isSmoothAt(int x, int y) const {
    for (const bool across : {true, false}) {
        std::array<const Sample*, 5> line{};
        for (int k = 0; k < 5; ++k) {
            const int place = std::clamp((across ? x : y) - 2, 0, cells_ - 4) + k;
            const std::optional<Sample>& sample = across ? sampleAt(place, y) : sampleAt(x, place);
            if (!sample || (k > 0 && sample->delays.size() != line[0]->delays.size()))
                return false;
            line[k] = &*sample;
        }
        const auto fits = [&](auto member) {
            const auto at = [&](int k) { return (line[k]->*member).array(); };
            return ((at(0) - 4.0 * at(1) + 6.0 * at(2) - 4.0 * at(3) + at(4)).abs2() <=
                    roughShare * roughShare * ((at(0) - at(2)).abs2() + (at(4) - at(2)).abs2()) +
                        entryNoise * entryNoise * at(2).abs2())
                .all();
        };
        if (!fits(&Sample::entries) || !fits(&Sample::delays))
            return false;
    }
    return true;
}

std::optional<InterpolatedSystem::SampleJet> InterpolatedSystem::interpolatedJet(ParameterPoint place) const {
    const Complex scaled = place * static_cast<double>(cells_);
    const int left = std::clamp(static_cast<int>(scaled.real()) - 1, 0, cells_ - 3);
    const int bottom = std::clamp(static_cast<int>(scaled.imag()) - 1, 0, cells_ - 3);
    for (int k = 0; k < 16; ++k)
        if (!isSmooth_[(bottom + k / 4) * (cells_ + 1) + left + k % 4])
            return std::nullopt;
    const Sample& first = *sampleAt(left, bottom);
    const auto across = cubicWeights(scaled.real() - left);
    const auto up = cubicWeights(scaled.imag() - bottom);
    const Sample zero{Dense<Complex>::Zero(first.entries.rows(), first.entries.cols()),
                      Vector<double>::Zero(first.delays.size())};
    SampleJet jet{first, zero, zero};
    // By differences from the first point, so that a constant is exact.
    for (int k = 1; k < 16; ++k) {
        const Sample& sample = *sampleAt(left + k % 4, bottom + k / 4);
        const std::array weights{across[0][k % 4] * up[0][k / 4], cells_ * across[1][k % 4] * up[0][k / 4],
                                 cells_ * across[0][k % 4] * up[1][k / 4]};
        const auto add = [&](auto member) {
            for (Index i = 0; i < (sample.*member).size(); ++i)
                if (const auto change = (sample.*member)(i) - (first.*member)(i); change != 0.0)
                    for (std::size_t j = 0; j < jet.size(); ++j)
                        (jet[j].*member)(i) += weights[j] * change;
        };
        add(&Sample::entries);
        add(&Sample::delays);
    }
    return jet;
}

std::optional<InterpolatedSystem::SampleJet> InterpolatedSystem::jetFromModel(LocalRoot& root) const {
    const ParameterPoint place = root.place;
    const std::array steps{0.0, std::copysign(modelDifference, 0.5 - place.real()),
                           std::copysign(modelDifference, 0.5 - place.imag())};
    SampleJet jet;
    for (std::size_t k = 0; k < jet.size(); ++k) {
        const std::optional<SystemAtPoint> system =
            grid_.matricesNear(place + steps[k] * (k == 1 ? 1 : Complex(0, 1)), root.stateOffset);
        const std::optional<Sample> sample = sampleOf(system);
        if (!sample || (k > 0 && sample->delays.size() != jet[0].delays.size()))
            return std::nullopt;
        jet[k] =
            k == 0 ? *sample
                   : Sample{(sample->entries - jet[0].entries) / steps[k], (sample->delays - jet[0].delays) / steps[k]};
    }
    return jet;
}

// With u = F^-1 F' v for the eigenvector v, s minus the root is 1 / v*u, and the root moves by -v* F^-1 dF v / v*u.
std::optional<LocalRoot> InterpolatedSystem::improved(LocalRoot root, Side side) const {
    const auto inside = [](double share) { return std::clamp(share, 2 * differenceShare, 1 - 2 * differenceShare); };
    root = root.movedBy(ParameterPoint(inside(root.place.real()), inside(root.place.imag())) - root.place);
    std::optional<SampleJet> jet;
    if (samples_.empty() || (!(jet = interpolatedJet(root.place)) && !(jet = jetFromModel(root))))
        return std::nullopt;
    const std::array<ParameterPoint, 3> shifts{{0, {differenceShare, 0}, {0, differenceShare}}};
    const auto unitAt = [&](std::size_t k) {
        return side == Side::Scheme ? continuation_.stepAt(root.place + shifts[k]) : 1;
    };
    std::array<std::optional<Weighting>, 3> weightings; // none where they are those of the first
    for (std::size_t k = shifts.size(); k-- > 0;) {
        if (k > 0 && (*jet)[k].delays.isZero(0) && unitAt(k) == unitAt(0) && !continuation_.variesMethod())
            continue;
        root.delays.resize((*jet)[0].delays.size());
        Vector<double>::Map(root.delays.data(), std::ssize(root.delays)) =
            ((*jet)[0].delays + std::abs(shifts[k]) * (*jet)[k].delays).cwiseMax(0);
        if (!(weightings[k] = continuation_.weightingAt(side, root.place + shifts[k], root.delays)))
            return std::nullopt;
    }
    const auto sumOf = [](const Dense<Complex>& entries, const Weights& weights) -> Vector<Complex> {
        return entries.lazyProduct(Vector<Complex>::Map(weights.data(), entries.cols()));
    };
    const Dense<Complex>& entries = (*jet)[0].entries;
    Jet weights;
    Lu<Complex> lu;
    for (int attempt = 0; attempt < 2 && !lu.solveInPlace; ++attempt) {
        root.s += attempt * offExactRoot *
                  (std::abs(root.s) + 1 / (longestDelay(root.delays) > 0 ? longestDelay(root.delays) : 1));
        weights = weightings[0]->at(root.s * unitAt(0), true);
        lu = sparseLu<Complex>(withEntries(pattern_, sumOf(entries, weights.value).data()));
    }
    if (!lu.solveInPlace)
        return std::nullopt;
    Vector<Complex>& v = root.vector;
    const auto dividedTimesV = [&](const Vector<Complex>& sum) {
        Vector<Complex> image = withEntries(pattern_, sum.data()) * v;
        lu.solveInPlace(image);
        return image;
    };
    const Vector<Complex> slope = unitAt(0) * sumOf(entries, weights.slope);
    int powers = pattern_.rows() == 1 ? 0 : v.size() == 0 ? 4 : 1;
    if (v.size() == 0)
        v = randomBlock<Complex>(pattern_.rows(), 1).normalized();
    for (; powers > 0; --powers)
        v = dividedTimesV(slope).normalized();
    const Complex growth = v.dot(dividedTimesV(slope));
    for (const auto& [k, derivative] : {std::pair{1, &root.byX}, {2, &root.byY}}) {
        Vector<Complex> change = sumOf((*jet)[k].entries, weights.value);
        if (weightings[k])
            change +=
                (sumOf(entries, weightings[k]->at(root.s * unitAt(k), true).value) - sumOf(entries, weights.value)) /
                differenceShare;
        *derivative = -v.dot(dividedTimesV(change)) / growth;
    }
    root.s -= 1.0 / growth;
    return std::isfinite(std::norm(root.s) + std::norm(root.byX) + std::norm(root.byY)) ? std::optional(std::move(root))
                                                                                        : std::nullopt;
}

} // namespace stabscope
