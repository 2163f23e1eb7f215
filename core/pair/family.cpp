#include "core/pair/family.h"

#include "core/fov/compression.h"
#include "core/linalg/cholesky.h"

namespace stabscope {
namespace {

/// Squares of the entries must not overflow.
constexpr double largestEntry = 1e150;

template <class Scalar>
FieldOfValues sparseField(const Matrices& matrices, const Matrix& b, double p, const FieldOptions& options) {
    using Block = Dense<Scalar>;
    const Cholesky<Scalar> factors(matrices.a.sparse<Scalar>());
    const Sparse<Scalar> mass = matrices.mass.value_or(Matrix()).sparse<Scalar>();
    const std::optional<Cholesky<Scalar>> c = matrices.mass ? std::optional(Cholesky<Scalar>(mass)) : std::nullopt;
    const auto map = [&](const Sparse<Scalar>& m, double power) {
        return [&, m, power](const Block& v) -> Block {
            if (power == 1)
                return factors.forward(m * factors.backward(v));
            if (!c)
                return power == 0 ? factors.solve(m * v) : Block(m * factors.solve(v));
            // C* = C^-1 M
            return c->forward((power == 0 ? mass : m) * factors.solve((power == 0 ? m : mass) * c->backward(v)));
        };
    };
    // The adjoint of X_p is X_{2-p} of B*.
    const Sparse<Scalar> sparse = b.sparse<Scalar>();
    return largeFieldOfValues<Scalar>({b.rows(), map(sparse, p), map(sparse.adjoint(), 2 - p)}, options);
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

FieldOfValues sparseFamilyField(const Matrices& matrices, const Matrix& b, double p, const FieldOptions& options) {
    return matrices.isReal() ? sparseField<double>(matrices, b, p, options)
                             : sparseField<Complex>(matrices, b, p, options);
}

} // namespace stabscope
