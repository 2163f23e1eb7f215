#include "core/formula/calculus.h"

#include "core/formula/builder.h"
#include "core/formula/formula.h"
#include "core/problem/problem.h"
#include "core/support/error.h"
#include "core/support/limits.h"

#include <fmt/format.h>

namespace stabscope {
namespace {

using Node = ExpressionBuilder::Node;

/// Each derivative may have five times the steps of the last.
constexpr std::int64_t mostDerivedSteps = 100'000;

/// The partial derivatives by the arguments a and b. Any other operation is piecewise constant.
const std::map<std::string_view, std::vector<Formula>>& partialDerivatives() {
    static const auto table = [] {
        const std::map<std::string_view, std::vector<std::string>> texts{
            {"+", {"1", "1"}},
            {"-", {"1", "-1"}},
            {"*", {"b", "a"}},
            {"/", {"1/b", "-a/b^2"}},
            {"^", {"b == 0 ? 0 : b*a^(b - 1)", "a^b*log(a)"}},
            {"min", {"b >= a", "b < a"}},
            {"max", {"b <= a", "b > a"}},
            {"atan2", {"b/(a^2 + b^2)", "-a/(a^2 + b^2)"}},
            {"mod", {"1", "-floor(a/b)"}},
            {"abs", {"sign(a)"}},
            {"sqrt", {"0.5/sqrt(a)"}},
            {"exp", {"exp(a)"}},
            {"log", {"1/a"}},
            {"ln", {"1/a"}},
            {"log10", {"1/(a*log(10))"}},
            {"log2", {"1/(a*log(2))"}},
            {"sin", {"cos(a)"}},
            {"cos", {"-sin(a)"}},
            {"tan", {"1/cos(a)^2"}},
            {"asin", {"1/sqrt(1 - a^2)"}},
            {"acos", {"-1/sqrt(1 - a^2)"}},
            {"atan", {"1/(1 + a^2)"}},
            {"sinh", {"cosh(a)"}},
            {"cosh", {"sinh(a)"}},
            {"tanh", {"1 - tanh(a)^2"}},
            {"asinh", {"1/sqrt(a^2 + 1)"}},
            {"acosh", {"1/sqrt(a^2 - 1)"}},
            {"atanh", {"1/(1 - a^2)"}}};
        std::map<std::string_view, std::vector<Formula>> formulas;
        for (const auto& entry : texts)
            formulas[entry.first] = std::vector<Formula>(entry.second.begin(), entry.second.end());
        return formulas;
    }();
    return table;
}

/// What a step's value is made of.
struct Content {
    bool unknown = false;
    bool state = false;
    bool time = false;
    bool forcing = false; ///< one of its added terms depends on t alone
};

struct Summand {
    Node node = 0;
    Complex factor = 1;
};

/// The summands of a step that is a sum, a difference or a constant multiple; none for any other.
std::vector<Summand> summandsOf(const std::vector<Expression::Step>& steps, Summand whole) {
    const Expression::Step& step = steps[whole.node];
    const std::string_view name = step.kind == StepKind::Apply ? step.operation->name : "";
    const Node a = step.arguments[0];
    const Node b = step.arguments[1];
    if (name == "+" || name == "-")
        return {{b, name == "+" ? whole.factor : -whole.factor}, {a, whole.factor}};
    if (name == "*" && steps[a].kind == StepKind::Constant)
        return {{b, whole.factor * steps[a].constant}};
    if ((name == "*" || name == "/") && steps[b].kind == StepKind::Constant)
        return {{a, name == "*" ? whole.factor * steps[b].constant : whole.factor / steps[b].constant}};
    return {};
}

std::vector<Content> contentsOf(const std::vector<Expression::Step>& steps, Slot unknown) {
    std::vector<Content> contents;
    for (const Expression::Step& step : steps) {
        Content content;
        if (step.kind == StepKind::Variable)
            content = {step.slot == unknown, step.slot >= firstStateSlot, step.slot == timeSlot};
        for (int k = 0; k < 3 && (step.kind == StepKind::Apply || step.kind == StepKind::Select); ++k) {
            const Content& part = contents[step.arguments[k]];
            content = {content.unknown || part.unknown, content.state || part.state, content.time || part.time};
        }
        content.forcing = content.time && !content.state;
        for (const Summand& part : summandsOf(steps, {static_cast<Node>(contents.size())}))
            content.forcing = content.forcing || contents[part.node].forcing;
        contents.push_back(content);
    }
    return contents;
}

} // namespace

Expression derivativeOf(const Expression& expression, Slot by) {
    limits::require(static_cast<double>(expression.steps().size()), mostDerivedSteps, "operations in a derivative");
    ExpressionBuilder builder;
    const std::vector<Node> values = builder.copy(expression);
    std::vector<Node> slopes;
    for (const Expression::Step& step : expression.steps()) {
        const auto value = [&](int k) { return values[step.arguments[k]]; };
        const auto slope = [&](int k) { return slopes[step.arguments[k]]; };
        Node total = builder.constant(step.kind == StepKind::Variable && step.slot == by ? 1 : 0);
        if (step.kind == StepKind::Select)
            total = builder.select(value(0), slope(1), slope(2));
        const bool isSmooth = step.kind == StepKind::Apply && partialDerivatives().contains(step.operation->name);
        for (int k = 0; isSmooth && k < step.operation->arity; ++k) {
            const Formula& partial = partialDerivatives().at(step.operation->name)[k];
            const auto argument = [&](Slot slot) {
                return value(partial.references()[static_cast<std::size_t>(slot)].name == "a" ? 0 : 1);
            };
            total = builder.sum(total, builder.product(slope(k), builder.copy(partial.steps(), argument).back()));
        }
        slopes.push_back(total);
    }
    return builder.expressionOf(slopes.back());
}

std::vector<std::pair<Slot, Complex>> gradientOf(const Expression& expression, Slot first,
                                                 const std::function<Complex(Slot)>& values) {
    struct Tape {
        Complex value;
        bool moves = false;
        std::optional<Complex> weight; ///< of this step in the result, if it counts at all
    };
    const std::vector<Expression::Step>& steps = expression.steps();
    std::vector<Tape> tape;
    tape.reserve(steps.size());
    for (const Expression::Step& step : steps) {
        const auto of = [&](int k) -> const Tape& { return tape[step.arguments[k]]; };
        tape.push_back(step.kind == StepKind::Constant   ? Tape{step.constant}
                       : step.kind == StepKind::Variable ? Tape{values(step.slot), step.slot >= first}
                       : step.kind == StepKind::Select
                           ? of(of(0).value != 0.0 ? 1 : 2)
                           : Tape{step.operation->complex(of(0).value, of(1).value), of(0).moves || of(1).moves});
    }
    std::vector<std::pair<Slot, Complex>> gradient;
    tape.back().weight = 1;
    for (std::size_t at = steps.size(); at-- > 0;) {
        const Expression::Step& step = steps[at];
        if (!tape[at].moves || !tape[at].weight)
            continue;
        const auto of = [&](int k) -> Tape& { return tape[step.arguments[k]]; };
        const auto pass = [&](int k, Complex slope) {
            // An argument that has no effect must not contribute 0 * infinity.
            if (slope != 0.0)
                of(k).weight = of(k).weight.value_or(0) + *tape[at].weight * slope;
        };
        if (step.kind == StepKind::Variable)
            gradient.emplace_back(step.slot, *tape[at].weight);
        else if (step.kind == StepKind::Select)
            pass(of(0).value != 0.0 ? 1 : 2, 1);
        for (int k = 0; step.kind == StepKind::Apply && k < step.operation->arity; ++k)
            if (of(k).moves)
                pass(k, step.operation->slopes[k](of(0).value, of(1).value));
    }
    return gradient;
}

// Sums are taken apart only as far as need be, so that k (x - y) keeps its digits.
SolvedEquation solvedFor(Slot unknown, const std::string& name, const Expression& left, const Expression& right) {
    ExpressionBuilder builder;
    Complex coefficient = 0;
    std::vector<Summand> forcing;
    std::vector<Summand> rest;
    for (const Expression* side : {&right, &left}) {
        const std::vector<Expression::Step>& steps = side->steps();
        const std::vector<Content> contents = contentsOf(steps, unknown);
        const std::vector<Node> nodes = builder.copy(*side);
        for (std::vector<Summand> open{{static_cast<Node>(steps.size()) - 1, side == &right ? 1 : -1}};
             !open.empty();) {
            const Summand summand = open.back();
            open.pop_back();
            const Content& content = contents[summand.node];
            const std::vector<Summand> parts = summandsOf(steps, summand);
            if (content.state && (content.unknown || content.forcing) && !parts.empty())
                open.insert(open.end(), parts.begin(), parts.end());
            else if (!content.unknown)
                (content.time && !content.state ? forcing : rest).push_back({nodes[summand.node], summand.factor});
            else if (steps[summand.node].kind == StepKind::Variable)
                coefficient -= summand.factor;
            else
                throw InputError(fmt::format("the highest derivative {0} may only be multiplied by a constant; solve "
                                             "the equation for {0}",
                                             name));
        }
    }
    if (!std::isnormal(std::abs(coefficient)))
        throw InputError(
            fmt::format("the factor of the highest derivative {} is {}", name,
                        std::abs(coefficient) < 1 ? "0, which leaves an equation of lower order" : "not finite"));
    const auto total = [&](const std::vector<Summand>& summands) {
        Node sum = builder.constant(0);
        for (const Summand& summand : summands)
            sum = builder.sum(sum, builder.product(builder.constant(summand.factor / coefficient), summand.node));
        return builder.expressionOf(sum);
    };
    return {total(forcing), total(rest)};
}

} // namespace stabscope
