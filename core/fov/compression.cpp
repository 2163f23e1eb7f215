#include "core/fov/compression.h"

#include "core/linalg/dense.h"
#include "core/support/parallel.h"
#include "core/support/progress.h"

#include <algorithm>

namespace stabscope {
namespace {

/// An eigenvalue's error is about the square of this relative residual, over the relative gap to the next one.
constexpr double targetResidual = 1e-5;
/// V, X V and X* V together stay below 600 MB for real numbers at 100,000 unknowns.
constexpr Index largestSubspace = 240;
constexpr double mostNumbersInBasis = 6e7;
constexpr Index mostNewVectors = 12;
constexpr int anglesPerQuarter = 5;

/// The real and the imaginary parts as separate columns, when Scalar is real.
template <class Scalar>
Dense<Scalar> toColumns(const Dense<Complex>& block) {
    if constexpr (isComplex<Scalar>) {
        return block;
    } else {
        Dense<double> parts(block.rows(), 2 * block.cols());
        parts << block.real(), block.imag();
        return parts;
    }
}

template <class Scalar>
HermitianParts partsOf(const BlockOperator<Scalar>& x) {
    return {x.size, !isComplex<Scalar>, [&x](double theta) -> Operator<Complex> {
                return [&x, turn = std::polar(0.5, -theta)](const Vector<Complex>& v) -> Vector<Complex> {
                    const auto through = [&](const auto& map) -> Vector<Complex> {
                        const Dense<Scalar> image = map(toColumns<Scalar>(v));
                        if constexpr (isComplex<Scalar>)
                            return image;
                        else
                            return image.col(0).template cast<Complex>() + Complex(0, 1) * image.col(1);
                    };
                    return turn * through(x.apply) + std::conj(turn) * through(x.applyAdjoint);
                };
            }};
}

template <class Scalar>
class Subspace {
public:
    explicit Subspace(const BlockOperator<Scalar>& x)
        : x_(x), capacity_(std::min({x.size, largestSubspace, static_cast<Index>(mostNumbersInBasis) / x.size})),
          basis_(x.size, capacity_), image_(x.size, capacity_), adjointImage_(x.size, capacity_),
          compressed_(capacity_, capacity_) {}

    [[nodiscard]] bool isFull() const { return size_ == capacity_; }
    [[nodiscard]] Dense<Complex> compressed() const {
        return compressed_.topLeftCorner(size_, size_).template cast<Complex>();
    }

    /// Adds the dominant directions of the block: its leading left singular vectors. False if it has none to add.
    bool expand(const Dense<Scalar>& block) {
        const HermitianEigen<Scalar> gram = hermitianEigen(adjointProduct<Scalar>(block, block));
        const auto strong = (gram.values.array() > 1e-5 * gram.values.maxCoeff()).count();
        const Dense<Scalar> directions =
            product<Scalar>(block, gram.vectors.rightCols(std::min({strong, mostNewVectors, capacity_ - size_})));
        const Dense<Scalar> fresh = orthonormalised(directions);
        const Index count = fresh.cols();
        if (count == 0)
            return false;
        basis_.middleCols(size_, count) = fresh;
        parallelFor(2, [&](std::size_t task) {
            (task == 0 ? image_ : adjointImage_).middleCols(size_, count) =
                (task == 0 ? x_.apply : x_.applyAdjoint)(fresh);
        });
        const Index old = std::exchange(size_, size_ + count);
        compressed_.block(0, old, size_, count) =
            adjointProduct<Scalar>(basis_.leftCols(size_), image_.middleCols(old, count));
        compressed_.block(old, 0, count, old) = adjointProduct<Scalar>(fresh, image_.leftCols(old));
        return true;
    }

    /// Re(exp(-i theta) X) v - lambda v for the extreme Ritz pairs at each angle.
    [[nodiscard]] Dense<Scalar> residuals(const std::vector<double>& thetas) const {
        const HermitianParts small = hermitianParts(compressed());
        const auto columns = static_cast<Index>(2 * thetas.size());
        Dense<Complex> onImage(size_, columns);
        Dense<Complex> onAdjoint(size_, columns);
        Dense<Complex> onBasis(size_, columns);
        Index column = 0;
        for (const double theta : thetas) {
            const SpectrumEnds ends = lanczos<Complex>(small.at(theta), size_);
            for (const Eigenpair* pair : {&ends.top, &ends.bottom}) {
                onImage.col(column) = std::polar(0.5, -theta) * pair->vector;
                onAdjoint.col(column) = std::polar(0.5, theta) * pair->vector;
                onBasis.col(column++) = -pair->value * pair->vector;
            }
        }
        const std::array<Dense<Scalar>, 3> weights{toColumns<Scalar>(onImage), toColumns<Scalar>(onAdjoint),
                                                   toColumns<Scalar>(onBasis)};
        Dense<Scalar> block(x_.size, weights[0].cols());
        constexpr Index rowsPerTask = 8192;
        parallelFor((x_.size + rowsPerTask - 1) / rowsPerTask, [&](std::size_t task) {
            const Index first = static_cast<Index>(task) * rowsPerTask;
            const Index rows = std::min(rowsPerTask, x_.size - first);
            block.middleRows(first, rows).setZero();
            int k = 0;
            for (const Dense<Scalar>* part : {&image_, &adjointImage_, &basis_})
                addProduct<Scalar>(block.middleRows(first, rows), 1, part->block(first, 0, rows, size_), weights[k++]);
        });
        return block;
    }

private:
    [[nodiscard]] Dense<Scalar> orthonormalised(Dense<Scalar> block) const {
        block.colwise().normalize();
        for (int pass = 0; pass < 2 && block.cols() > 0; ++pass) {
            const auto basis = basis_.leftCols(size_);
            addProduct<Scalar>(block, -1, basis, adjointProduct<Scalar>(basis, block));
            // What cancels to less than this was in the subspace already.
            const HermitianEigen<Scalar> gram = hermitianEigen(adjointProduct<Scalar>(block, block));
            const Index kept = (gram.values.array() > 1e-12).count();
            const Vector<double> scales = gram.values.tail(kept).cwiseSqrt().cwiseInverse();
            block = product<Scalar>(block, gram.vectors.rightCols(kept) * scales.asDiagonal());
        }
        return block;
    }

    const BlockOperator<Scalar>& x_;
    Index capacity_;
    Index size_ = 0;
    Dense<Scalar> basis_, image_, adjointImage_, compressed_;
};

/// Lanczos from a fresh random vector, in four directions and their opposites. Returns the vectors that it finds
/// outside the compressed field.
template <class Scalar>
Dense<Complex> missedVectors(const BlockOperator<Scalar>& x, const HermitianParts& small, const FieldOfValues& field) {
    const HermitianParts whole = partsOf(x);
    const std::vector<double> thetas =
        linearGrid(0, isComplex<Scalar> ? 3 * pi / 4 : pi / 2, isComplex<Scalar> ? 4 : 3);
    const auto cold = parallelMap(thetas, [&](double theta) {
        return lanczos<Complex>(whole.at(theta), x.size, {.tolerance = 1e-3, .mostSteps = 40});
    });
    Dense<Complex> missed(x.size, 0);
    const auto keep = [&](const Eigenpair& pair) {
        missed.conservativeResize(Eigen::NoChange, missed.cols() + 1);
        missed.rightCols(1) = pair.vector;
    };
    for (std::size_t k = 0; k < thetas.size(); ++k) {
        const SpectrumEnds known = lanczos<Complex>(small.at(thetas[k]), small.size);
        if (cold[k].top.value > known.top.value + targetResidual * field.radius)
            keep(cold[k].top);
        if (cold[k].bottom.value < known.bottom.value - targetResidual * field.radius)
            keep(cold[k].bottom);
    }
    return missed;
}

} // namespace

template <class Scalar>
FieldOfValues largeFieldOfValues(const BlockOperator<Scalar>& x, const FieldOptions& options) {
    Subspace<Scalar> subspace(x);
    subspace.expand(randomBlock<Scalar>(x.size, 4, 2));
    const int angles = isComplex<Scalar> ? 2 * anglesPerQuarter : anglesPerQuarter;
    double residual = infinity;
    double offset = 0;
    // The angles shift every round, so two good rounds in a row also vouch for the directions between them.
    for (int goodRounds = 0; goodRounds < 2;) {
        checkpoint();
        const HermitianParts small = hermitianParts(subspace.compressed());
        const FieldOfValues field = fieldOfValues(small, {.withBoundary = false, .radiusTolerance = 1e-5});
        offset = std::fmod(offset + std::numbers::phi, 1);
        std::vector<double> thetas{std::arg(field.farthest)};
        for (int k = 0; k < angles; ++k)
            thetas.push_back((k + offset) * pi / 2 / anglesPerQuarter);
        Dense<Scalar> block = subspace.residuals(thetas);
        residual = std::numbers::sqrt2 * block.colwise().norm().maxCoeff();
        goodRounds = residual <= targetResidual * field.radius ? goodRounds + 1 : 0;
        if (goodRounds == 2) {
            block = toColumns<Scalar>(missedVectors(x, small, field));
            goodRounds = block.cols() == 0 ? 2 : 0;
        }
        if (goodRounds == 2)
            residual = 0;
        else if (goodRounds == 0 && (subspace.isFull() || !subspace.expand(block)))
            break;
    }
    if (residual > 0 && x.size <= directFieldLimit)
        return fieldOfValues(partsOf(x), options);
    FieldOfValues field = fieldOfValues(hermitianParts(subspace.compressed()), options);
    field.error += residual;
    return field;
}

template FieldOfValues largeFieldOfValues(const BlockOperator<double>&, const FieldOptions&);
template FieldOfValues largeFieldOfValues(const BlockOperator<Complex>&, const FieldOptions&);

} // namespace stabscope
