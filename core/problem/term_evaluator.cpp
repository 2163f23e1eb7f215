#include "core/problem/term_evaluator.h"

#include "core/support/error.h"
#include "core/support/progress.h"

#include <fmt/format.h>

namespace stabscope {
namespace {

/// Where a state variable lies in the state vector, and whether it is the derivative there.
struct StateVariable {
    Index offset = 0;
    bool isSlope = false;
};

StateVariable locate(const Problem& problem, Slot slot) {
    const Index k = static_cast<int>(slot) - static_cast<int>(firstStateSlot);
    return problem.grid ? StateVariable{k / 2 * problem.grid->size(), k % 2 == 1} : StateVariable{k, false};
}

} // namespace

template <class Scalar>
TermEvaluator<Scalar>::TermEvaluator(const Problem& problem, const Term& term)
    : key_(term.key), partSize_(problem.grid             ? problem.grid->size()
                                : term.parts.size() == 1 ? problem.size()
                                                         : 1),
      value_(Vector<Scalar>::Zero(problem.size())) {
    const bool arrays = problem.grid.has_value();
    const auto bind = [&](Slot slot) -> Binding<Scalar> {
        if (slot == timeSlot)
            return {&time_};
        if (slot == placeSlot) {
            if (places_.size() == 0)
                places_ = problem.grid->points().cast<Scalar>();
            return {places_.data(), true, true};
        }
        const StateVariable variable = locate(problem, slot);
        if (variable.isSlope && derivative_.size() == 0)
            derivative_ = problem.grid->derivative();
        Vector<Scalar>& source = variable.isSlope ? slopes_ : state_;
        source.resize(problem.size());
        return {source.data() + variable.offset, arrays};
    };
    for (Index k = 0; k * partSize_ < problem.size() && !term.empty(); ++k)
        parts_.emplace_back(term.part(k), partSize_, bind);
}

template <class Scalar>
const Vector<Scalar>& TermEvaluator<Scalar>::operator()(double t) {
    time_ = t;
    Scalar* out = value_.data();
    for (ArrayEvaluator<Scalar>& part : parts_)
        part.evaluate(std::exchange(out, out + partSize_));
    return value_;
}

template <class Scalar>
const Vector<Scalar>& TermEvaluator<Scalar>::operator()(double t, const Vector<Scalar>& delayedState) {
    if (state_.size() > 0)
        state_ = delayedState;
    for (Index offset = 0; offset < slopes_.size(); offset += partSize_)
        slopes_.segment(offset, partSize_).noalias() = derivative_ * delayedState.segment(offset, partSize_);
    return (*this)(t);
}

template <class Scalar>
const Vector<Scalar>& TermEvaluator<Scalar>::checked(double t) {
    if (!(*this)(t).allFinite())
        throw InputError("", key_, fmt::format("is {} at t = {:.10g}", value_.hasNaN() ? "NaN" : "infinite", t));
    return value_;
}

template class TermEvaluator<double>;
template class TermEvaluator<Complex>;

Matrix jacobian(const Problem& problem, const Term& term, double t, const Vector<Complex>& state) {
    const Index points = problem.grid ? problem.grid->size() : 1;
    const Vector<double> x = problem.grid ? problem.grid->points() : Vector<double>::Zero(1);
    using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
    const Rows derivative = problem.grid ? Rows(problem.grid->derivative()) : Rows();
    const bool real = state.imag().isZero(0);
    std::vector<Matrix::Entry> entries;
    for (Index k = 0; k * points < problem.size(); ++k) {
        const Expression& part = term.part(k);
        const std::vector<Slot> used = part.variables();
        for (Index i = 0; i < points; ++i) {
            if (i % 4096 == 0)
                checkpoint();
            // Each variable is a combination of the state's entries.
            const auto expand = [&](Slot slot, const auto& visit) {
                const StateVariable variable = locate(problem, slot);
                if (!variable.isSlope)
                    return visit(variable.offset + i, 1.0);
                for (Rows::InnerIterator weight(derivative, i); weight; ++weight)
                    visit(variable.offset + weight.col(), weight.value());
            };
            const std::function<Complex(Slot)> value = [&](Slot slot) {
                Complex sum = slot == timeSlot ? t : slot == placeSlot ? x[i] : 0;
                if (slot >= firstStateSlot)
                    expand(slot, [&](Index j, double weight) { sum += weight * state[j]; });
                return sum;
            };
            for (const Slot slot : used) {
                if (slot < firstStateSlot)
                    continue;
                Complex slope = part.derivative(slot, value);
                // A real term with a complex slope was taken outside its domain, as with sqrt(-1).
                if (real && slope.imag() != 0 && part.isReal())
                    slope = std::abs(slope.imag()) > 1e-12 * std::abs(slope) ? notANumber : slope.real();
                expand(slot, [&](Index j, double weight) { entries.emplace_back(k * points + i, j, weight * slope); });
            }
        }
    }
    return {problem.size(), problem.size(), entries};
}

} // namespace stabscope
