#include "core/stability/reduction/reduced_basis.h"

#include "core/linalg/columns.h"
#include "core/linalg/krylov.h"
#include "core/support/parallel.h"

namespace stabscope {
namespace {

/// After this many steps from a random vector, Lanczos misses the top eigenvalue by this factor with a chance below
/// 1e-5 at a million unknowns, whatever the spectrum (Kuczyński and Woźniakowski, 1992).
constexpr Index normSteps = 32;
constexpr double normAllowance = 1.1;
/// Of a block of unit vectors, directions shorter than this are lost in the round-off of its Gram matrix.
constexpr double lostDirection = 1e-6;
/// The vectors need not converge: the coupling accounts for their residuals.
constexpr int modeIterations = 3;
constexpr int termIterations = 1;
/// A correction to this accuracy, from both sides, lowers the coupling by its square.
constexpr double correctionTolerance = 1e-4;
constexpr std::size_t mostCorrectionSteps = 24;

/// A rough solution by generalised conjugate residuals, which converge as 0 lies outside the field of values.
Vector<Complex> roughSolution(const Operator<Complex>& op, Vector<Complex> residual) {
    Vector<Complex> solution = Vector<Complex>::Zero(residual.size());
    const double goal = correctionTolerance * residual.norm();
    std::vector<std::pair<Vector<Complex>, Vector<Complex>>> steps; // directions and orthonormal images
    while (steps.size() < mostCorrectionSteps && residual.norm() > goal) {
        Vector<Complex> step = residual;
        Vector<Complex> image = op(step);
        for (const auto& earlier : steps) {
            const Complex overlap = earlier.second.dot(image);
            step -= overlap * earlier.first;
            image -= overlap * earlier.second;
        }
        const double length = image.norm();
        if (!std::isnormal(length))
            break;
        const auto& added = steps.emplace_back(step * (1 / length), image * (1 / length));
        const Complex share = added.second.dot(residual);
        solution += share * added.first;
        residual -= share * added.second;
    }
    return solution;
}

} // namespace

template <class Scalar>
Dense<Scalar> ReducedBasis<Scalar>::outside(Dense<Scalar> block) const {
    for (const std::shared_ptr<const Batch>& batch : batches_)
        addProduct<Scalar>(block, -1, batch->basis(), adjointProduct<Scalar>(batch->basis(), block));
    return block;
}

template <class Scalar>
Dense<Scalar> ReducedBasis<Scalar>::newDirections(Dense<Scalar> block, double least) const {
    return leadingDirections(outside(leadingDirections(outside(std::move(block)), least)), 0.5);
}

template <class Scalar>
Dense<Scalar> ReducedBasis<Scalar>::dominant(const std::function<Dense<Scalar>(const Dense<Scalar>&)>& op, Index count,
                                             int iterations) const {
    const auto inHalves = [&](const Dense<Scalar>& block) {
        Dense<Scalar> image(block.rows(), block.cols());
        parallelFor(2, [&](std::size_t half) {
            const Index first = half == 0 ? 0 : block.cols() / 2;
            if (const Index width = half == 0 ? block.cols() / 2 : block.cols() - first; width > 0)
                image.middleCols(first, width) = outside(op(block.middleCols(first, width)));
        });
        return image;
    };
    Dense<Scalar> block = outside(randomBlock<Scalar>(coordinates_->size(), count + count / 2, 2 + size()));
    for (int k = 0; k < iterations && block.cols() > 0; ++k) {
        block = inHalves(block);
        const double longest = block.colwise().stableNorm().maxCoeff();
        block = std::isnormal(longest) ? leadingDirections<Scalar>(block / longest, lostDirection) : Dense<Scalar>();
    }
    if (block.cols() == 0)
        return Dense<Scalar>(coordinates_->size(), 0);
    // The leading singular vectors of one more image.
    block = inHalves(block);
    block /= std::max(block.colwise().stableNorm().maxCoeff(), std::numeric_limits<double>::min());
    block = leadingDirections(block, lostDirection);
    return newDirections(block.rightCols(std::min(count, block.cols())), 0.5);
}

template <class Scalar>
Dense<Scalar> ReducedBasis<Scalar>::squareOf(std::size_t part, const Dense<Scalar>& block, Action first) const {
    return coordinates_->image(part, outside(coordinates_->image(part, block, first)),
                               first == Action::Direct ? Action::Adjoint : Action::Direct);
}

template <class Scalar>
ReducedBasis<Scalar> ReducedBasis<Scalar>::widened(Index count) const {
    const std::vector<std::size_t>& acting = coordinates_->splitting().acting;
    const Index forTerms = acting.size() > 1 ? count / 4 : 0;
    ReducedBasis wider = *this;
    const Dense<Scalar> modes = dominant([&](const Dense<Scalar>& block) { return coordinates_->image(0, block); },
                                         count - forTerms, modeIterations);
    wider.append(modes);
    wider.absoluteError_ = std::max(absoluteError_, coordinates_->eigenvalueError(modes));
    const auto strength = [&](const Dense<Scalar>& block) {
        Dense<Scalar> sum = Dense<Scalar>::Zero(block.rows(), block.cols());
        for (std::size_t i = 1; i < acting.size(); ++i)
            sum += wider.squareOf(acting[i], block, Action::Direct) + wider.squareOf(acting[i], block, Action::Adjoint);
        return sum;
    };
    if (forTerms > 0)
        wider.append(wider.dominant(strength, forTerms, termIterations));
    return wider;
}

template <class Scalar>
Vector<Complex> ReducedBasis<Scalar>::correctionOf(const Weights& weights, const Vector<Complex>& coordinates,
                                                   Action action) const {
    const Operator<Complex> leaving = [&](const Vector<Complex>& z) -> Vector<Complex> {
        return fromColumns(outside(toColumns<Scalar>(coordinates_->image(weights, z, action))));
    };
    const Dense<Scalar> shares = toColumns<Scalar>(coordinates.stableNormalized());
    Dense<Scalar> vector = Dense<Scalar>::Zero(coordinates_->size(), shares.cols());
    Index first = 0;
    for (const std::shared_ptr<const Batch>& batch : batches_)
        addProduct<Scalar>(vector, 1, batch->basis(),
                           shares.middleRows(std::exchange(first, first + batch->count), batch->count));
    return roughSolution(leaving, leaving(fromColumns(vector)).stableNormalized()).stableNormalized();
}

template <class Scalar>
ReducedBasis<Scalar> ReducedBasis<Scalar>::corrected(const std::vector<Correction>& corrections) const {
    std::vector<std::function<Vector<Complex>()>> tasks;
    for (const Correction& at : corrections) {
        for (Index k = 0; k < at.residualDirections.right.cols(); ++k) {
            tasks.emplace_back(
                [&, k] { return correctionOf(at.weights, at.residualDirections.right.col(k), Action::Direct); });
            tasks.emplace_back(
                [&, k] { return correctionOf(at.weights, at.residualDirections.left.col(k), Action::Adjoint); });
        }
    }
    Dense<Complex> found(coordinates_->size(), std::ssize(tasks));
    parallelFor(tasks.size(), [&](std::size_t k) { found.col(static_cast<Index>(k)) = tasks[k](); });
    ReducedBasis better = *this;
    if (found.allFinite())
        better.append(newDirections(toColumns<Scalar>(found), 10 * correctionTolerance));
    return better;
}

template <class Scalar>
void ReducedBasis<Scalar>::append(const Dense<Scalar>& fresh) {
    const Index count = fresh.cols();
    if (count == 0)
        return;
    const std::vector<std::size_t>& acting = coordinates_->splitting().acting;
    Batch batch{Dense<Scalar>(fresh.rows(), 2 * std::ssize(acting) * count), count};
    batch.columns.leftCols(count) = fresh;
    parallelFor(2 * acting.size() - 1, [&](std::size_t k) {
        batch.columns.middleCols(static_cast<Index>(k + 1) * count, count) =
            k < acting.size() ? coordinates_->image(acting[k], fresh)
                              : coordinates_->image(acting[k + 1 - acting.size()], fresh, Action::Adjoint);
    });
    batches_.push_back(std::make_shared<const Batch>(std::move(batch)));
    const Dense<Scalar>& added = batches_.back()->columns;
    const Index old = gram_.cols();
    gram_.conservativeResize(old + added.cols(), old + added.cols());
    parallelFor(2, [&](std::size_t half) {
        const Index width = added.cols() / 2;
        const Index column = static_cast<Index>(half) * width;
        Index row = 0;
        for (const std::shared_ptr<const Batch>& each : batches_)
            gram_.block(std::exchange(row, row + each->columns.cols()), old + column, each->columns.cols(), width) =
                adjointProduct<Scalar>(each->columns, added.middleCols(column, width));
    });
    gram_.bottomLeftCorner(added.cols(), old) = gram_.topRightCorner(old, added.cols()).adjoint();
    for (Index k = 0; k < count; ++k) {
        basisColumns_.push_back(old + k);
        strides_.push_back(count);
    }
}

template <class Scalar>
Enclosure ReducedBasis<Scalar>::complement() const {
    const std::vector<std::size_t>& acting = coordinates_->splitting().acting;
    Enclosure found{coordinates_->shift(), coordinates_->masses(), WeightSizes(coordinates_->splitting().parts.size())};
    parallelFor(acting.size(), [&](std::size_t k) {
        const std::size_t part = acting[k];
        if (part == 0 && size() == 0)
            return;
        const auto op = [&](const Vector<Scalar>& z) -> Vector<Scalar> {
            const Dense<Scalar> start = outside(z);
            return outside(part == 0 ? coordinates_->image(0, start) : squareOf(part, start, Action::Direct));
        };
        KrylovSpace<Scalar> space(op, coordinates_->size(), normSteps);
        space.extend(normSteps);
        const double top =
            space.isFinite() ? normAllowance * std::abs(space.hermitianPair(space.dimension() - 1).value) : infinity;
        if (part == 0)
            found.masses.to = std::clamp(top, found.masses.from, found.masses.to);
        else
            found.norms[part] = std::sqrt(top);
    });
    return found;
}

template <class Scalar>
Reduction ReducedBasis<Scalar>::reduction(Enclosure complement) const {
    const Splitting& splitting = coordinates_->splitting();
    const auto parts = std::ssize(splitting.acting);
    // The columns of the images under the acting parts from `first` up to `end`.
    const auto images = [&](Index first, Index end, Action action) {
        std::vector<Index> columns;
        for (Index k = first; k < end; ++k)
            for (std::size_t i = 0; i < basisColumns_.size(); ++i)
                columns.push_back(basisColumns_[i] +
                                  strides_[i] * (action == Action::Direct || k == 0 ? k + 1 : parts + k));
        return columns;
    };
    const auto gramOutside = [&](Action action) -> Dense<Complex> {
        const std::vector<Index> all = images(0, parts, action);
        const Dense<Scalar> inside = gram_(basisColumns_, all);
        const Dense<Scalar> gram = gram_(all, all) - adjointProduct<Scalar>(inside, inside);
        Dense<Complex> blocks(size() * size(), parts * parts);
        for (Index k = 0; k < blocks.cols(); ++k)
            blocks.col(k) = gram.block(k % parts * size(), k / parts * size(), size(), size()).reshaped();
        return blocks;
    };
    Reduction reduced{{},
                      std::move(complement),
                      splitting.acting,
                      Dense<Complex>(size() * size(), parts),
                      gramOutside(Action::Direct),
                      gramOutside(Action::Adjoint)};

    const HermitianEigen<Scalar> mass = hermitianEigen<Scalar>(gram_(basisColumns_, images(0, 1, Action::Direct)));
    const Vector<double> masses = mass.values.reverse().cwiseMax(coordinates_->masses().from);
    const Dense<Scalar> modes = mass.vectors.rowwise().reverse() * masses.cwiseSqrt().cwiseInverse().asDiagonal();
    std::vector<Dense<Scalar>> terms(splitting.parts.size(), Dense<Scalar>::Zero(size(), size()));
    for (Index k = 0; k < parts; ++k) {
        const Dense<Scalar> part = gram_(basisColumns_, images(k, k + 1, Action::Direct));
        reduced.parts.col(k) = part.reshaped();
        terms[splitting.acting[k]] = adjointProduct<Scalar>(modes, product<Scalar>(part, modes));
    }
    terms[1].diagonal().array() += masses.array().inverse() - coordinates_->shift();
    reduced.matrices = {.a = terms[1],
                        .terms = {terms.begin() + firstTerm, terms.end()},
                        .hasUndelayed = splitting.hasUndelayed,
                        .absoluteError = absoluteError_};
    return reduced;
}

template class ReducedBasis<double>;
template class ReducedBasis<Complex>;

} // namespace stabscope
