#pragma once

#include "core/problem/array_evaluator.h"
#include "core/problem/problem.h"

namespace stabscope {

/// Evaluates a term of a problem again and again. It holds scratch space, so each thread needs its own.
template <class Scalar>
class TermEvaluator {
public:
    TermEvaluator(const Problem& problem, const Term& term);
    TermEvaluator(const TermEvaluator&) = delete;

    /// Zero for an empty term.
    const Vector<Scalar>& operator()(double t);
    const Vector<Scalar>& operator()(double t, const Vector<Scalar>& delayedState);
    /// As operator(), and throws InputError, naming the term and t, where a value is not finite.
    const Vector<Scalar>& checked(double t);

private:
    std::string key_;
    Index partSize_;
    Scalar time_ = 0;
    Vector<Scalar> places_, state_, slopes_, value_;
    Eigen::SparseMatrix<double, Eigen::RowMajor> derivative_; ///< empty unless the term uses one
    std::vector<ArrayEvaluator<Scalar>> parts_;
};

/// The term's Jacobian by the delayed state. It may hold NaN where the term is not differentiable.
[[nodiscard]] Matrix jacobian(const Problem& problem, const Term& term, double t, const Vector<Complex>& state);

} // namespace stabscope
