#pragma once

#include "core/fov/field_of_values.h"
#include "core/pair/modes.h"
#include "core/support/answer.h"
#include "core/support/memo.h"

namespace stabscope {

/// The range in which the best p is sought.
constexpr double lowestP = -2;
constexpr double highestP = 4;

/// The matrices of y' = -A y + B y(t - tau), and what depends on them alone. Each costly fact is computed on first
/// use and kept. Several threads may ask at once.
class Pair {
public:
    /// Throws InputError unless both are square, of one size and finite.
    Pair(Matrix a, Matrix b);

    [[nodiscard]] const Matrix& a() const { return a_; }
    [[nodiscard]] const Matrix& b() const { return b_; }
    [[nodiscard]] Index size() const { return a_.rows(); }
    [[nodiscard]] bool isReal() const { return a_.isReal() && b_.isReal(); }

    /// Of A. An A that is Hermitian but for rounding has the ends and the definiteness of its Hermitian part.
    [[nodiscard]] const Spectrum& spectrum() const;
    /// Whether A and B share a basis of eigenvectors; unknown when they commute and are too large to decompose.
    [[nodiscard]] std::optional<bool> simultaneouslyDiagonalizable() const { return decoupling().diagonalizable; }
    /// The modes of that basis.
    [[nodiscard]] const Answer<std::vector<Mode>>& modes() const { return decoupling().modes; }
    /// Scalar equations with the same characteristic roots: the modes, or the diagonals of a triangular pair.
    [[nodiscard]] const std::optional<std::vector<Mode>>& scalarEquations() const { return decoupling().equations; }
    /// The eigenvalues of A^-1 B, which every X_p shares.
    [[nodiscard]] const Answer<std::vector<Complex>>& ratioEigenvalues() const;

    /// F_p with its boundary. Its error includes that of A^-1.
    [[nodiscard]] Answer<FieldOfValues> field(double p) const;
    /// F_p without its boundary, which is several times cheaper.
    [[nodiscard]] Answer<FieldOfValues> radius(double p) const;
    /// For such an A, F_p is that of its Hermitian part, and this bounds the radius of F_p with the rest of A in place
    /// of B. It is 0 for any other A.
    [[nodiscard]] double skewRadius(double p) const;
    /// False for a pair so large that only p = 0, 1 and 2 are within reach.
    [[nodiscard]] bool allowsEveryP() const;
    /// The p with the least numerical radius; 0 when none is better or there is no field of values.
    [[nodiscard]] double bestP() const;

private:
    struct Decoupling {
        std::optional<bool> diagonalizable;
        Answer<std::vector<Mode>> modes;
        std::optional<std::vector<Mode>> equations;
    };

    struct Split;
    /// Null unless A is Hermitian but for rounding.
    [[nodiscard]] const Split* split() const;
    [[nodiscard]] bool prefersSparse() const;
    [[nodiscard]] const Eigenbasis& basis() const;
    [[nodiscard]] const Decoupling& decoupling() const;
    [[nodiscard]] Answer<FieldOfValues> computeField(double p, const FieldOptions& options) const;

    Matrix a_;
    Matrix b_;
    Once<std::shared_ptr<const Split>> split_;
    Once<Eigenbasis> basis_;
    Once<Spectrum> spectrum_;
    Once<Decoupling> decoupling_;
    Once<Answer<std::vector<Complex>>> ratioEigenvalues_;
    Once<double> bestP_;
    Memo<double, Answer<FieldOfValues>> fields_{32};
    Memo<double, Answer<FieldOfValues>> radii_{256};
};

} // namespace stabscope
