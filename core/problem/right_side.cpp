#include "core/problem/right_side.h"

#include "core/linalg/arithmetic.h"
#include "core/problem/lags.h"

#include <algorithm>

namespace stabscope {

Vector<Complex> valuesAt(const Problem& problem, const Term& term, double t) {
    if (std::all_of(term.parts.begin(), term.parts.end(), std::mem_fn(&Expression::isReal)))
        return TermEvaluator<double>(problem, term)(t).cast<Complex>();
    return TermEvaluator<Complex>(problem, term)(t);
}

RightSide::RightSide(const Problem& problem)
    : problem_(problem), lags_(lagsOf(problem)), isReal_(problem.isReal()), a_(problem.a.sparse<Complex>()),
      forcing_(valuesAt(problem, problem.forcing, 0)) {}

Vector<Complex> RightSide::explicitPart(const std::vector<Vector<Complex>>& states) {
    if (!isReal_ ||
        !std::all_of(states.begin(), states.end(), [](const Vector<Complex>& y) { return y.imag().isZero(0); })) {
        Vector<Complex> sum;
        (complex_ ? *complex_ : complex_.emplace(problem_)).evaluate(0, addressesOf(states), sum);
        return sum;
    }
    std::vector<Vector<double>> parts(states.size());
    std::transform(states.begin(), states.end(), parts.begin(), [](const Vector<Complex>& y) { return y.real(); });
    Vector<double> sum;
    (real_ ? *real_ : real_.emplace(problem_)).evaluate(0, addressesOf(parts), sum);
    return sum.cast<Complex>();
}

Vector<Complex> RightSide::operator()(const Vector<Complex>& y) {
    return explicitPart(std::vector(lags_.size(), y)) + forcing_ - a_ * y;
}

std::vector<Matrix> RightSide::slopes(const Vector<Complex>& y) const {
    std::vector<Matrix> all;
    if (!problem_.explicitTerm.empty())
        all = jacobians(problem_, problem_.explicitTerm, 0, std::vector(problem_.lags.size(), &y));
    all.resize(lags_.size());
    if (!problem_.delayed.empty())
        all.back() = jacobians(problem_, problem_.delayed, 0, std::vector{&y}).front();
    for (std::size_t k = 0; k < all.size(); ++k)
        if ((all[k] = sumOf(all[k], lags_[k].given)).rows() == 0)
            all[k] = zeroMatrix(problem_.size());
    return all;
}

} // namespace stabscope
