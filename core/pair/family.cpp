#include "core/pair/family.h"

#include "core/fov/compression.h"
#include "core/linalg/cholesky.h"

namespace stabscope {
namespace {

/// Squares of the entries must not overflow.
constexpr double largestEntry = 1e150;

template <class Scalar>
FieldOfValues sparseField(const Matrix& a, const Matrix& b, double p, const FieldOptions& options) {
    using Block = Dense<Scalar>;
    const Cholesky<Scalar> factors(a.sparse<Scalar>());
    const auto map = [&factors](const Sparse<Scalar>& m, double power) {
        return [&factors, m, power](const Block& v) -> Block {
            if (power == 0)
                return factors.solve(m * v);
            return power == 2 ? Block(m * factors.solve(v)) : factors.forward(m * factors.backward(v));
        };
    };
    // The adjoint of X_p is X_{2-p} of B*.
    const Sparse<Scalar> sparse = b.sparse<Scalar>();
    return largeFieldOfValues<Scalar>({a.rows(), map(sparse, p), map(sparse.adjoint(), 2 - p)}, options);
}

} // namespace

std::optional<FieldOfValues> familyField(const Eigenbasis& basis, double p, const FieldOptions& options) {
    // Powers of lambda over its geometric middle, so that the scale of A cannot overflow them.
    const double middle = std::sqrt(basis.lambda[0]) * std::sqrt(basis.lambda[basis.lambda.size() - 1]);
    const Vector<double> left = (basis.lambda / middle).array().pow(p / 2 - 1) / middle;
    const Vector<double> right = (basis.lambda / middle).array().pow(-p / 2);
    const Dense<Complex> x = left.asDiagonal() * basis.b * right.asDiagonal();
    if (!x.allFinite() || x.cwiseAbs2().maxCoeff() > largestEntry * largestEntry)
        return std::nullopt;
    FieldOfValues field = fieldOfValues(hermitianParts(x), options);
    // The scaling magnifies the round-off in Q* B Q, which tells for p far outside [0, 2].
    if (!basis.exact)
        field.error += epsilon * basis.b.cwiseAbs().maxCoeff() * left.maxCoeff() * right.maxCoeff();
    return field;
}

bool needsNoDecomposition(double p) {
    return p == 0 || p == 1 || p == 2;
}

FieldOfValues sparseFamilyField(const Matrix& a, const Matrix& b, double p, const FieldOptions& options) {
    return a.isReal() && b.isReal() ? sparseField<double>(a, b, p, options) : sparseField<Complex>(a, b, p, options);
}

} // namespace stabscope
