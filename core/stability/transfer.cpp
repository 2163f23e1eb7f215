#include "core/stability/transfer.h"

#include "core/linalg/dense.h"
#include "core/support/parallel.h"
#include "core/support/search.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// Up to this size all eigenvalues cost less than Arnoldi's few.
constexpr Index largestDirect = 12;
constexpr Index largestKrylov = 150;
/// Thousands of solves with A must fit in some seconds.
constexpr Index mostUnknowns = 3000;
constexpr Index mostUnknownsIfTridiagonal = 20'000;
constexpr Index mostEntries = 600'000;
constexpr std::size_t tellingCount = 8;

bool byModulus(Complex a, Complex b) {
    return std::norm(a) > std::norm(b);
}

std::vector<Complex> pickTelling(std::vector<Complex> lambdas) {
    std::sort(lambdas.begin(), lambdas.end(), byModulus);
    lambdas.erase(std::unique(lambdas.begin(), lambdas.end()), lambdas.end());
    if (lambdas.size() <= 2 * tellingCount)
        return lambdas;
    std::vector<Complex> picked;
    for (const double rank : logGrid(1, static_cast<double>(lambdas.size()), tellingCount))
        picked.push_back(*(lambdas.end() - std::lround(rank)));
    std::stable_sort(lambdas.begin(), lambdas.end(),
                     [](Complex a, Complex b) { return std::abs(std::arg(a)) > std::abs(std::arg(b)); });
    std::copy_if(lambdas.begin(), lambdas.begin() + 2 * tellingCount, std::back_inserter(picked),
                 [](Complex lambda) { return std::arg(lambda) != 0; });
    return picked;
}

} // namespace

std::optional<std::string> Transfer::obstacle(const Pair& pair) {
    if (pair.scalarEquations())
        return std::nullopt;
    const Index entries = pair.a().nonZeros();
    const Index most = entries <= 3 * pair.size() ? mostUnknownsIfTridiagonal : mostUnknowns;
    if (pair.size() > most || entries + pair.b().nonZeros() > mostEntries ||
        !(pair.spectrum().smallest || !pair.spectrum().values.empty()))
        return fmt::format("The sharp limit, the spectral radius and the equation's roots were skipped: with {} "
                           "unknowns, this problem is too large for them.",
                           pair.size());
    return std::nullopt;
}

Transfer::Transfer(const Pair& pair) : pair_(pair) {
    const Spectrum& spectrum = pair.spectrum();
    if (pair.scalarEquations()) {
        for (const Mode& mode : *pair.scalarEquations())
            lambdas_.push_back(mode.lambda);
    } else {
        lambdas_ = spectrum.values;
        if (lambdas_.empty())
            for (const double above : logGrid(1e-9, 1, 28))
                lambdas_.emplace_back(std::lerp(*spectrum.smallest, *spectrum.largest, above == 1e-9 ? 0 : above));
        a_ = pair.a().sparse<Complex>();
        b_ = pair.b();
        if (pair.size() > largestDirect && !pair.a().isSparse()) {
            Schur form = schur(pair.a().dense<Complex>());
            if (spectrum.hermitian)
                form.triangular = Vector<Complex>(form.triangular.diagonal()).asDiagonal();
            a_ = form.triangular.sparseView();
            b_ = adjointProduct<Complex>(form.unitary, product<Complex>(b_.dense<Complex>(), form.unitary));
        }
        timesB_.emplace(b_);
    }
    telling_ = pickTelling(lambdas_);
}

std::vector<Complex> Transfer::eigenvalues(Complex onI, Complex onA, double floor, double tolerance) const {
    std::vector<Complex> values;
    if (!timesB_) {
        for (const Mode& mode : *pair_.scalarEquations())
            values.push_back(mode.gamma == 0.0 ? 0 : mode.gamma / (onI + onA * mode.lambda));
    } else if (const Solver<Complex> solver(shifted(a_, onI, onA)); solver.isSingular()) {
        return {infinity};
    } else if (pair_.size() <= largestDirect) {
        Dense<Complex> loop = b_.dense<Complex>();
        for (Index j = 0; j < loop.cols(); ++j) {
            Vector<Complex> column = loop.col(j);
            solver.solveInPlace(column);
            loop.col(j) = column;
        }
        if (!loop.allFinite())
            return {infinity};
        const Vector<Complex> all = stabscope::eigenvalues(std::move(loop));
        values.assign(all.begin(), all.end());
    } else {
        const auto loop = [&](const Vector<Complex>& x) {
            Vector<Complex> y = (*timesB_)(x);
            solver.solveInPlace(y);
            return y;
        };
        KrylovSpace<Complex> space(loop, pair_.size(), largestKrylov);
        for (Index dimension = tolerance < 1e-4 ? 18 : 12; values.empty(); dimension += dimension / 2) {
            space.extend(dimension);
            if (!space.isFinite())
                return {infinity};
            const std::vector<RitzPair> pairs = space.ritzPairs();
            // A rival of the largest has to settle too, or it might yet overtake.
            const double top = std::abs(pairs.front().value);
            const auto settled = [&](const RitzPair& pair) {
                const double reach = std::abs(pair.value) + pair.residual;
                return pair.residual <= tolerance * top || (reach < floor && std::abs(pair.value) < 0.9 * top) ||
                       (floor >= top && reach < top);
            };
            if (space.isFull() || std::all_of(pairs.begin(), pairs.end(), settled))
                for (const RitzPair& pair : pairs)
                    values.push_back(pair.value);
        }
    }
    std::iter_swap(values.begin(), std::min_element(values.begin(), values.end(), byModulus));
    values.erase(std::remove_if(values.begin() + 1, values.end(), [&](Complex g) { return std::abs(g) < floor; }),
                 values.end());
    std::sort(values.begin(), values.end(), byModulus);
    return values;
}

double Transfer::radius(Complex onI, Complex onA, double tolerance) const {
    return std::abs(eigenvalues(onI, onA, infinity, tolerance).front());
}

std::vector<double> Transfer::frequencies(double perDecade, double lowest) const {
    const double normB = pair_.b().normBound();
    const double highest = 2 * (normB + pair_.a().normBound());
    lowest = std::min(lowest, normB > 0 ? normB : infinity);
    for (const Complex lambda : telling_)
        if (std::abs(lambda) > 0)
            lowest = std::min(lowest, std::abs(lambda));
    std::vector<double> grid{0};
    if (highest > 0)
        for (const double omega : decadeGrid(lowest / 30, highest, perDecade))
            grid.insert(grid.end(), {omega, -omega});
    // Each lambda makes a resonance of width Re lambda at omega = -Im lambda.
    for (const Complex lambda : telling_)
        for (const double offset : {-2.0, -0.7, 0.0, 0.7, 2.0})
            if (lambda.imag() != 0)
                grid.push_back(offset * lambda.real() - lambda.imag());
    if (pair_.isReal())
        std::erase_if(grid, [](double omega) { return omega < 0; });
    sortUnique(grid);
    return grid;
}

double Transfer::peakGain() const {
    return peakGain_.get([&] {
        double peak = 0;
        if (!timesB_) {
            for (const Mode& mode : *pair_.scalarEquations())
                peak = std::max(peak, std::abs(mode.gamma) / std::abs(mode.lambda.real()));
            return peak;
        }
        const auto loss = [&](double omega) { return -std::min(radius({0, omega}, 1, 1e-10), 1e100); };
        const auto samples = parallelMap(frequencies(8), [&](double omega) { return Sample{omega, loss(omega)}; });
        for (const Sample& sample : samples)
            peak = std::max(peak, -sample.value);
        return -localMinima(loss, samples, 22, -peak / 2).front().value;
    });
}

} // namespace stabscope
