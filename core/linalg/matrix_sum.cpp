#include "core/linalg/matrix_sum.h"

#include "core/linalg/dense.h"
#include "core/linalg/graph.h"

namespace stabscope {

namespace {

/// A shorter chain cannot be far from normal, and its determinant is sampled with a dense bound.
constexpr Index shortestSymmetrised = 25;
/// An entry that happens to vanish gives this ratio at most.
constexpr double largestRatio = 30;
/// From this size on, BLAS multiplies faster than it is called.
constexpr Index smallestForBlas = 16;

/// A band is kept by its diagonals if they have at most this many places for each entry.
constexpr Index widestKeptBand = 3;

/// sum += weight part, for every `stride`-th entry.
template <class Scalar>
void addMultiple(Vector<Scalar>& sum, Scalar weight, const Vector<double>& part, Index stride) {
    Scalar* __restrict to = sum.data();
    const double* __restrict from = part.data();
    if (stride == 1)
        vectorised([&] {
            for (Index k = 0, count = part.size(); k < count; ++k)
                to[k] += weight * from[k];
        });
    for (Index k = 0; stride > 1 && k < part.size(); ++k)
        to[k * stride] += weight * from[k];
}

} // namespace

/// The entries of a sum stand in one vector: column after column, diagonal after diagonal, or as in a sparse pattern.
struct MatrixSum::Storage {
    enum class Form { Full, Band, Pattern };
    /// One matrix in that order. Of a diagonal one in a full sum, only the diagonal is kept.
    struct Term {
        Vector<double> real;
        Vector<double> imaginary; ///< empty if it is 0
        Vector<double> moduli;
        Index stride = 1;
    };

    Form form = Form::Pattern;
    Index size = 0;
    Index count = 0; ///< of the entries
    Bandwidth width;
    Sparse<Complex> pattern;
    std::vector<Term> terms;
    Dense<double> rowSizes; ///< the largest modulus in each row, for each matrix
    bool mayBeSymmetrised = false;

    [[nodiscard]] Term termOf(const Sparse<Complex>& matrix) const {
        const bool isDiagonal = form == Form::Full && bandwidth(matrix).diagonals() == 1;
        Vector<Complex> entries = Vector<Complex>::Zero(isDiagonal ? size : count);
        if (form == Form::Pattern)
            entries = Sparse<Complex>(pattern + matrix).coeffs();
        for (Index j = 0; j < size && form != Form::Pattern; ++j)
            for (Sparse<Complex>::InnerIterator entry(matrix, j); entry; ++entry)
                entries[entry.row() + size * (isDiagonal           ? 0
                                              : form == Form::Band ? width.lower + j - entry.row()
                                                                   : j)] = entry.value();
        return {entries.real(), entries.imag().isZero(0) ? Vector<double>() : entries.imag(),
                entries.unaryExpr(&modulus), isDiagonal ? size + 1 : 1};
    }

    /// The sum must be a tridiagonal band, unless there is no similarity.
    template <class Scalar>
    void changeBasis(Vector<Scalar>& entries, const Similarity& basis) const {
        if (basis.ratios.size() > 0 && width.lower > 0)
            entries.segment(1, size - 1).array() *= basis.ratios.array().inverse();
        if (basis.ratios.size() > 0 && width.upper > 0)
            entries.segment((width.lower + 1) * size, size - 1).array() *= basis.ratios.array();
    }

    template <class Scalar>
    [[nodiscard]] Vector<Scalar> times(const Vector<Scalar>& entries, const Vector<Scalar>& x) const {
        Vector<Scalar> image = Vector<Scalar>::Zero(size);
        if (form == Form::Full && size < smallestForBlas)
            image = Dense<Scalar>::Map(entries.data(), size, size).lazyProduct(x);
        else if (form == Form::Full)
            addProduct<Scalar>(image, 1, Dense<Scalar>::Map(entries.data(), size, size), x);
        for (Index j = 0; j < pattern.cols(); ++j)
            for (Index k = pattern.outerIndexPtr()[j]; k < pattern.outerIndexPtr()[j + 1]; ++k)
                image[pattern.innerIndexPtr()[k]] += plainProduct(entries[k], x[j]);
        for (Index offset = -width.lower; offset <= width.upper && form == Form::Band; ++offset)
            vectorised([&] {
                const Index row = std::max<Index>(-offset, 0);
                Scalar* __restrict to = &image[row];
                const Scalar* __restrict diagonal = &entries[(width.lower + offset) * size + row];
                const Scalar* __restrict from = &x[row + offset];
                for (Index i = 0, length = size - std::abs(offset); i < length; ++i)
                    to[i] += plainProduct(diagonal[i], from[i]);
            });
        return image;
    }

    /// Of the sum with its rows multiplied by these scales.
    [[nodiscard]] Lu<Complex> factorise(const Vector<Complex>& entries, const Vector<double>& scales) const {
        if (form != Form::Pattern) {
            Dense<Complex> scaled = scales.asDiagonal() * Dense<Complex>::Map(entries.data(), size, count / size);
            return form == Form::Band ? bandLu(scaled, width) : denseLu(std::move(scaled));
        }
        Sparse<Complex> sum = pattern;
        for (Index k = 0; k < count; ++k)
            sum.valuePtr()[k] = scales[sum.innerIndexPtr()[k]] * entries[k];
        return sparseLu(sum);
    }
};

MatrixSum::MatrixSum(const Weights& entries, const WeightSizes& absoluteErrors)
    : diagonals_(Dense<Complex>::Map(entries.data(), 1, static_cast<Index>(entries.size()))),
      absoluteErrors_(absoluteErrors) {}

MatrixSum::MatrixSum(const std::vector<Matrix>& matrices, const std::vector<double>& absoluteErrors)
    : diagonals_(matrices.front().rows(), matrices.size()),
      absoluteErrors_(absoluteErrors.begin(), absoluteErrors.end()) {
    absoluteErrors_.resize(matrices.size());
    for (Index j = 0; j < terms(); ++j)
        diagonals_.col(j) = matrices[j].sparse<Complex>().diagonal();
    const Sparse<double> all = magnitudes(matrices);
    const Bandwidth width = bandwidth(all);
    triangular_ = width.lower == 0 || width.upper == 0;
    diagonal_ = width.lower + width.upper == 0;
    tridiagonal_ = std::max(width.lower, width.upper) <= 1;
    cost_ = sampleCost(size(), width.lower + width.upper);
    if (diagonal_)
        return;

    using Form = Storage::Form;
    Storage storage{.size = size(), .count = all.nonZeros(), .width = width};
    if (width.diagonals() > 3 ? suitsDenseLu(size(), all.nonZeros(), width) : size() <= 4)
        std::tie(storage.form, storage.count) = std::pair(Form::Full, all.size());
    else if (tridiagonal_ || width.diagonals() * size() <= widestKeptBand * all.nonZeros())
        std::tie(storage.form, storage.count) = std::pair(Form::Band, width.diagonals() * size());
    else
        (storage.pattern = all.unaryExpr([](double) { return Complex(0); })).makeCompressed();
    storage.rowSizes.setZero(size(), terms());
    for (Index j = 0; j < terms(); ++j) {
        const Sparse<double> moduli = magnitudes({matrices[j]});
        storage.mayBeSymmetrised |=
            tridiagonal_ && size() >= shortestSymmetrised && matrices[j].asymmetry() > entryRoundOff;
        for (Index k = 0; k < moduli.nonZeros(); ++k) {
            double& largest = storage.rowSizes(moduli.innerIndexPtr()[k], j);
            largest = std::max(largest, moduli.valuePtr()[k]);
        }
        storage.terms.push_back(storage.termOf(matrices[j].sparse<Complex>()));
    }
    storage_ = std::make_shared<const Storage>(std::move(storage));
}

Complex MatrixSum::diagonal(const Weights& weights, Index i) const {
    Complex sum = 0;
    for (Index j = 0; j < terms(); ++j)
        sum += weights[j] * diagonals_(i, j);
    return sum;
}

double MatrixSum::diagonalError(const WeightSizes& sizes, Index i) const {
    double error = 0;
    for (Index j = 0; j < terms(); ++j)
        error += sizes[j] * (entryRoundOff * roughModulus(diagonals_(i, j)) + absoluteErrors_[j]);
    return error;
}

Vector<double> MatrixSum::productError(const WeightSizes& sizes, const Vector<Complex>& x,
                                       const Similarity& basis) const {
    const Vector<double> moduli = x.cwiseAbs2().cwiseSqrt();
    Vector<double> entries = Vector<double>::Zero(storage_->count);
    double absoluteError = 0;
    for (Index j = 0; j < terms(); ++j) {
        addMultiple(entries, entryRoundOff * sizes[j], storage_->terms[j].moduli, storage_->terms[j].stride);
        absoluteError += sizes[j] * absoluteErrors_[j];
    }
    storage_->changeBasis(entries, basis);
    return storage_->times(entries, moduli) + absoluteError * moduli;
}

Similarity MatrixSum::symmetrise(Vector<Complex>& entries) const {
    if (!storage_ || !storage_->mayBeSymmetrised)
        return {};
    const Index n = size();
    const Bandwidth width = storage_->width;
    Similarity basis{Vector<double>(n - 1)};
    for (Index i = 0; i + 1 < n; ++i) {
        const double quotient = (width.lower > 0 ? modulus(entries[i + 1]) : 0) /
                                (width.upper > 0 ? modulus(entries[(width.lower + 1) * n + i]) : 0);
        basis.ratios[i] = std::isnan(quotient) ? 1 : std::clamp(std::sqrt(quotient), 1 / largestRatio, largestRatio);
    }
    storage_->changeBasis(entries, basis);
    return basis;
}

Vector<Complex> MatrixSum::entriesAt(const Weights& weights, const Similarity& basis) const {
    Vector<Complex> entries = Vector<Complex>::Zero(diagonal_ ? size() : storage_->count);
    for (Index j = 0; j < terms(); ++j) {
        if (weights[j] != 0.0 && diagonal_) {
            entries += weights[j] * diagonals_.col(j);
        } else if (weights[j] != 0.0) {
            const Storage::Term& term = storage_->terms[j];
            addMultiple(entries, weights[j], term.real, term.stride);
            addMultiple(entries, Complex(-weights[j].imag(), weights[j].real()), term.imaginary, term.stride);
        }
    }
    if (!diagonal_)
        storage_->changeBasis(entries, basis);
    return entries;
}

Vector<Complex> MatrixSum::times(const Vector<Complex>& entries, const Vector<Complex>& x) const {
    return diagonal_ ? entries.cwiseProduct(x) : storage_->times(entries, x);
}

Dense<Complex> MatrixSum::dividedBy(const Lu<Complex>& inverse, const Weights& weights) const {
    const Vector<Complex> entries = entriesAt(weights);
    Dense<Complex> quotient(size(), size());
    Vector<Complex> column;
    for (Index j = 0; j < size(); ++j) {
        if (storage_ && storage_->form == Storage::Form::Full)
            column = entries.segment(j * size(), size());
        else
            column = times(entries, Vector<Complex>::Unit(size(), j));
        inverse.solveInPlace(column);
        quotient.col(j) = column;
    }
    return quotient;
}

Vector<double> MatrixSum::diagonalScaling(const Weights& weights) const {
    Vector<double> sizes = Vector<double>::Zero(size());
    for (Index j = 0; j < terms(); ++j)
        sizes += roughModulus(weights[j]) * diagonals_.col(j).unaryExpr([](Complex z) { return roughModulus(z); });
    return (sizes.array() > 0).select(sizes.cwiseSqrt(), 1);
}

Lu<Complex> MatrixSum::factorise(const Weights& weights, const Vector<Complex>& entries) const {
    if (diagonal_) {
        Vector<Complex> inverse(size());
        LogProduct product;
        for (Index i = 0; i < size(); ++i) {
            if (entries[i] == 0.0)
                return {};
            product.multiply(entries[i]);
            inverse[i] = 1.0 / entries[i];
        }
        return {[inverse = std::move(inverse)](Vector<Complex>& x) { x.array() *= inverse.array(); }, product.value()};
    }
    Vector<double> scales = Vector<double>::Zero(size());
    for (Index j = 0; j < terms(); ++j)
        scales += roughModulus(weights[j]) * storage_->rowSizes.col(j);
    LogProduct undone;
    for (double& scale : scales) {
        if (scale == 0)
            return {};
        undone.multiply(scale);
        scale = 1 / scale;
    }
    Lu<Complex> lu = storage_->factorise(entries, scales);
    if (!lu.solveInPlace)
        return lu;
    return {[solve = std::move(lu.solveInPlace), scales = std::move(scales)](Vector<Complex>& x) {
                x.array() *= scales.array();
                solve(x);
            },
            lu.logDeterminant + undone.value()};
}

} // namespace stabscope
