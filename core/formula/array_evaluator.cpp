#include "core/formula/array_evaluator.h"

#include "core/formula/array_functions.h"
#include "core/support/limits.h"
#include "core/support/vectorised.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Three plain loops, which the compiler can vectorise.
template <class Scalar, class Function>
void combine(Scalar* __restrict out, Index count, Binding<Scalar> a, Binding<Scalar> b, Function f) {
    const Scalar* x = a.values;
    const Scalar* y = b.values;
    if (a.isArray == b.isArray)
        std::transform(x, x + count, y, out, f);
    else if (a.isArray)
        std::transform(x, x + count, out, [f, fixed = *y](Scalar v) { return f(v, fixed); });
    else
        std::transform(y, y + count, out, [f, fixed = *x](Scalar v) { return f(fixed, v); });
}

} // namespace

template <class Scalar>
ArrayEvaluator<Scalar>::ArrayEvaluator(const Expression& expression, Index count,
                                       const std::function<Binding<Scalar>(Slot)>& bind)
    : count_(count), nodes_(expression.steps().size()) {
    limits::require(static_cast<double>(nodes_.size()) * static_cast<double>(count), limits::storedHistory,
                    "intermediate values of one expression");
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
        Node& node = nodes_[k];
        node.step = expression.steps()[k];
        if (node.step.kind == StepKind::Variable) {
            node.result = bind(node.step.slot);
            continue;
        }
        node.result.isFixed = true;
        for (int i = 0; i < 3 && node.step.kind != StepKind::Constant; ++i) {
            node.result.isArray |= nodes_[node.step.arguments[i]].result.isArray;
            node.result.isFixed &= nodes_[node.step.arguments[i]].result.isFixed;
        }
        node.storage.assign(node.result.isArray ? count : 1, narrow<Scalar>(node.step.constant));
        node.result.values = node.storage.data();
        if (!node.result.isFixed)
            changing_.push_back(k);
        else if (node.step.kind != StepKind::Constant)
            run(node);
    }
}

template <class Scalar>
void ArrayEvaluator<Scalar>::run(Node& node) {
    const auto argument = [&](int k) { return nodes_[node.step.arguments[k]].result; };
    Scalar* out = node.storage.data();
    const auto count = static_cast<Index>(node.storage.size());
    if (node.step.kind == StepKind::Select) {
        const auto at = [&](int k, Index i) { return argument(k).values[argument(k).isArray ? i : 0]; };
        for (Index i = 0; i < count; ++i)
            out[i] = at(at(0, i) != 0.0 ? 1 : 2, i);
        return;
    }
    const auto with = [&](auto f) { combine(out, count, argument(0), argument(1), f); };
    const auto wide = [&](auto f) { count > 1 ? vectorised([&] { with(f); }) : with(f); };
    switch (node.step.operation->name.front()) {
    case '+': return wide(std::plus<Scalar>{});
    case '-': return wide(std::minus<Scalar>{});
    case '*': return wide(std::multiplies<Scalar>{});
    case '/': return wide(std::divides<Scalar>{});
    default:
        if constexpr (isComplex<Scalar>)
            with(node.step.operation->complex);
        else if (count == 1 || node.result.isFixed ||
                 !applyToArray(node.step.operation->name, argument(0).values, out, count))
            with(node.step.operation->real);
    }
}

template <class Scalar>
void ArrayEvaluator<Scalar>::evaluate(Scalar* out) {
    for (const std::size_t k : changing_)
        run(nodes_[k]);
    const Binding<Scalar>& result = nodes_.back().result;
    if (result.isArray)
        std::copy_n(result.values, count_, out);
    else
        std::fill_n(out, count_, *result.values);
}

template class ArrayEvaluator<double>;
template class ArrayEvaluator<Complex>;

} // namespace stabscope
