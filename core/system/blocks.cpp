#include "core/system/blocks.h"

#include "core/linalg/balance.h"
#include "core/linalg/graph.h"
#include "core/support/progress.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Thousands of factorisations must fit in some seconds.
constexpr Index mostUnknowns = 3000;
constexpr Index mostUnknownsIfTridiagonal = 20'000;
constexpr Index mostEntries = 600'000;
/// Modes that are less precise than this, against their own damping and feedback, do not keep the promised 1e-8.
constexpr double modeAccuracy = 1e-9;
/// Above this size even such modes are taken, with their errors, since the coupled form is so much slower.
constexpr Index largestKeptCoupled = 200;

std::vector<Matrix> restrictedAll(std::vector<Matrix> matrices, const Group& group) {
    for (Matrix& matrix : matrices)
        matrix = restricted(matrix, group);
    return matrices;
}

/// Gershgorin's discs for the Hermitian part.
double leastDecayOf(const Matrix& a) {
    const Sparse<Complex> entries = a.sparse<Complex>();
    const Sparse<double> moduli = Sparse<Complex>(0.5 * entries + 0.5 * Sparse<Complex>(entries.adjoint())).cwiseAbs();
    const Vector<double> centres = a.real().diagonal();
    const Vector<double> sums = moduli * Vector<double>::Ones(a.rows());
    return (centres + centres.cwiseAbs() - (1 + entryRoundOff) * sums).minCoeff();
}

bool hasUsableModes(const Pair& pair) {
    const auto isPrecise = [](const Mode& mode) {
        return mode.error <= modeAccuracy * (std::abs(mode.lambda.real()) + std::abs(mode.gamma));
    };
    const std::optional<std::vector<Mode>>& modes = pair.scalarEquations();
    return modes && (pair.size() > largestKeptCoupled || std::all_of(modes->begin(), modes->end(), isPrecise));
}

void split(const Pair& pair, std::vector<Block>& parts) {
    checkpoint();
    if (hasUsableModes(pair)) {
        for (const Mode& mode : *pair.scalarEquations())
            parts.emplace_back(mode);
        return;
    }
    const std::vector<Group> groups = feedbackGroups(magnitudes({pair.a(), pair.b()}));
    for (const Group& group : groups) {
        if (group.size() == 1)
            parts.emplace_back(Mode{pair.a()(group[0], group[0]), pair.b()(group[0], group[0])});
        else if (groups.size() == 1)
            parts.emplace_back(std::vector{pair.a(), pair.b()});
        else
            split(Pair(restricted(pair.a(), group), restricted(pair.b(), group)), parts);
    }
}

} // namespace

struct Block::Prepared {
    explicit Prepared(const std::vector<Matrix>& given)
        : matrices(withIdentity(balanced(restrictedAll(given, bandOrder(magnitudes(given)))))) {}

    static std::vector<Matrix> withIdentity(std::vector<Matrix> matrices) {
        const Index size = matrices.front().rows();
        matrices.insert(matrices.begin(), shifted(Sparse<double>(size, size), 1.0));
        return matrices;
    }

    std::vector<Matrix> matrices;
};

Block::Block(const std::vector<Matrix>& matrices) : Block(Prepared(matrices)) {}

Block::Block(const Prepared& prepared)
    : whole_(prepared.matrices), loop_(prepared.matrices, whole_), leastDecay_(leastDecayOf(prepared.matrices[1])) {
    for (const Matrix& matrix : prepared.matrices) {
        norms_.push_back(matrix.normBound());
        real_ = real_ && matrix.isReal();
    }
}

Block::Block(const Mode& mode)
    : whole_({1, mode.lambda, mode.gamma}, {0, mode.error, mode.gamma == 0.0 ? 0 : mode.error}),
      loop_(mode), norms_{1, std::abs(mode.lambda) + mode.error,
                          mode.gamma == 0.0 ? 0 : std::abs(mode.gamma) + mode.error},
      leastDecay_(mode.lambda.real() - entryRoundOff * std::abs(mode.lambda) - mode.error),
      real_(mode.lambda.imag() == 0 && mode.gamma.imag() == 0), mode_(mode) {}

Blocks blocksOf(const LinearSystem& system) {
    std::vector<Matrix> matrices = system.delayed;
    matrices.insert(matrices.begin(), system.a);
    Blocks blocks{.isReal = std::all_of(matrices.begin(), matrices.end(), std::mem_fn(&Matrix::isReal))};
    for (const Group& group : feedbackGroups(magnitudes(matrices)))
        blocks.parts.emplace_back(restrictedAll(matrices, group));
    return blocks;
}

Blocks blocksOf(const Pair& pair) {
    Blocks blocks{.isReal = pair.isReal()};
    split(pair, blocks.parts);
    const auto margin = [](const Block& block) { return block.leastDecay() - block.norms()[firstDelayedTerm]; };
    std::iter_swap(blocks.parts.begin(),
                   std::min_element(blocks.parts.begin(), blocks.parts.end(),
                                    [&](const Block& a, const Block& b) { return margin(a) < margin(b); }));
    return blocks;
}

bool isWithinReach(const Pair& pair) {
    if (pair.scalarEquations())
        return true;
    const std::vector<Group> groups = feedbackGroups(magnitudes({pair.a(), pair.b()}));
    return std::all_of(groups.begin(), groups.end(), [&](const Group& group) {
        const auto size = static_cast<Index>(group.size());
        if (size * size <= mostEntries / 2)
            return true;
        const Index entries = restricted(pair.a(), group).nonZeros();
        return size <= (entries <= 3 * size ? mostUnknownsIfTridiagonal : mostUnknowns) &&
               entries + restricted(pair.b(), group).nonZeros() <= mostEntries;
    });
}

} // namespace stabscope
