#include "core/problem/term_evaluator.h"

#include "core/formula/calculus.h"
#include "core/problem/lags.h"
#include "core/support/error.h"
#include "core/support/progress.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// Complex arithmetic leaves a real slope at most this share as an imaginary part.
constexpr double imaginaryRoundOff = 1e-12;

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
        if (slot < firstStateSlot) {
            const Coordinate direction = slot == placeSlot ? Coordinate::X : Coordinate::Y;
            Vector<Scalar>& places = directions_[static_cast<std::size_t>(direction)].places;
            if (places.size() == 0)
                places = nodesOf(*problem.grid).along(direction).cast<Scalar>();
            return {places.data(), true, true};
        }
        const StateVariable variable = stateVariableAt(problem, slot);
        InDirection& along = directions_[static_cast<std::size_t>(variable.slope.value_or(Coordinate::X))];
        if (variable.slope && !along.derivative)
            along.derivative.emplace(*problem.grid, *variable.slope);
        std::vector<Vector<Scalar>>& sources = variable.slope ? along.slopes : states_;
        sources.resize(std::max<std::size_t>(problem.lags.size(), 1));
        Vector<Scalar>& source = sources[variable.lag];
        source.resize(problem.size());
        return {source.data() + variable.part * (arrays ? partSize_ : 1), arrays};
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
const Vector<Scalar>& TermEvaluator<Scalar>::operator()(double t, States<Scalar> states) {
    for (std::size_t lag = 0; lag < states_.size(); ++lag)
        if (states_[lag].size() > 0)
            states_[lag] = *states[lag];
    for (InDirection& along : directions_)
        for (std::size_t lag = 0; lag < along.slopes.size(); ++lag)
            for (Index offset = 0; offset < along.slopes[lag].size(); offset += partSize_)
                along.derivative->apply(states[lag]->data() + offset, along.slopes[lag].data() + offset);
    return (*this)(t);
}

template <class Scalar>
const Vector<Scalar>& TermEvaluator<Scalar>::checked(double t) {
    if (!(*this)(t).allFinite())
        throw InputError("", key_, fmt::format("is {} at t = {:.10g}", value_.hasNaN() ? "NaN" : "infinite", t));
    return value_;
}

template <class Scalar>
ExplicitSide<Scalar>::ExplicitSide(const Problem& problem) {
    if (!problem.delayed.empty())
        delayed_.emplace(problem, problem.delayed);
    if (!problem.explicitTerm.empty())
        explicit_.emplace(problem, problem.explicitTerm);
    const std::vector<Lag> lags = lagsOf(problem);
    for (std::size_t k = 0; k < lags.size(); ++k)
        if (!lags[k].given.isZero())
            linear_.emplace_back(k, lags[k].given);
}

template <class Scalar>
void ExplicitSide<Scalar>::evaluate(double t, States<Scalar> states, Vector<Scalar>& sum) {
    bool started = false;
    const auto add = [&](const Vector<Scalar>& term) { std::exchange(started, true) ? sum += term : sum = term; };
    for (const auto& term : linear_) {
        term.second.apply(*states[term.first], started ? part_ : sum);
        if (std::exchange(started, true))
            sum += part_;
    }
    if (delayed_)
        add((*delayed_)(t, states.last(1)));
    if (explicit_)
        add((*explicit_)(t, states));
    if (!started)
        sum.setZero(states.front()->size());
}

template class TermEvaluator<double>;
template class TermEvaluator<Complex>;
template class ExplicitSide<double>;
template class ExplicitSide<Complex>;

std::vector<Matrix> jacobians(const Problem& problem, const Term& term, double t, States<Complex> states) {
    const Index points = problem.grid ? problem.grid->size() : 1;
    const Places nodes = problem.grid ? nodesOf(*problem.grid) : Places{Vector<double>::Zero(1)};
    using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
    std::vector<Rows> derivatives;
    for (const Coordinate direction : problem.grid ? directionsOf(*problem.grid) : std::vector<Coordinate>{})
        derivatives.emplace_back(derivativeOf(*problem.grid, direction));
    const bool real =
        std::all_of(states.begin(), states.end(), [](const Vector<Complex>* y) { return y->imag().isZero(0); });
    std::vector<std::vector<Matrix::Entry>> entries(states.size());
    for (Index k = 0; k * points < problem.size(); ++k) {
        const Expression& part = term.part(k);
        const bool staysReal = real && part.isReal();
        for (Index i = 0; i < points; ++i) {
            if (i % 4096 == 0)
                checkpoint();
            // Each variable is a combination of the state's entries.
            const auto expand = [&](Slot slot, const auto& visit) {
                const StateVariable variable = stateVariableAt(problem, slot);
                if (!variable.slope)
                    return visit(variable.lag, variable.part * points + i, 1.0);
                for (Rows::InnerIterator weight(derivatives[static_cast<std::size_t>(*variable.slope)], i); weight;
                     ++weight)
                    visit(variable.lag, variable.part * points + weight.col(), weight.value());
            };
            const std::function<Complex(Slot)> value = [&](Slot slot) {
                Complex sum = slot == timeSlot          ? t
                              : slot == placeSlot       ? nodes.x[i]
                              : slot == secondPlaceSlot ? nodes.y[i]
                                                        : 0;
                if (slot >= firstStateSlot)
                    expand(slot, [&](std::size_t lag, Index j, double weight) { sum += weight * (*states[lag])[j]; });
                return sum;
            };
            for (const std::pair<Slot, Complex>& partial : gradientOf(part, firstStateSlot, value)) {
                Complex slope = partial.second;
                // A real term with a complex slope was taken outside its domain, as with sqrt(-1).
                if (staysReal && slope.imag() != 0)
                    slope = std::abs(slope.imag()) > imaginaryRoundOff * std::abs(slope) ? notANumber : slope.real();
                expand(partial.first, [&](std::size_t lag, Index j, double weight) {
                    entries[lag].emplace_back(k * points + i, j, weight * slope);
                });
            }
        }
    }
    std::vector<Matrix> slopes;
    slopes.reserve(entries.size());
    for (const std::vector<Matrix::Entry>& own : entries)
        slopes.emplace_back(problem.size(), problem.size(), own);
    return slopes;
}

} // namespace stabscope
