// Text to Expression: muParser checks the grammar and yields reverse Polish code, which is translated here.
#include "core/problem/expression.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <map>

namespace stabscope {
namespace {

/// muParser calls its functions once while it compiles. Only their identities matter here.
double placeholder(void*, const double*, int) {
    return 0;
}
double negate(double x) {
    return -x;
}
double keep(double x) {
    return x;
}
double imaginary(double x) {
    return 2 * x;
}

bool isFunction(const Operation& op) {
    return std::isalpha(static_cast<unsigned char>(op.name.front())) != 0;
}

/// Spellings from word processors, papers and Python.
std::string inPlainSpelling(std::string text) {
    static const std::vector<std::pair<std::string_view, std::string_view>> spellings{
        {"−", "-"},  {"–", "-"},  {"×", "*"},  {"·", "*"},  {"π", "pi"}, {"τ", "tau"},    {"²", "^2"},
        {"³", "^3"}, {"**", "^"}, {"\n", " "}, {"\t", " "}, {"\r", " "}, {"\u00a0", " "}, {" (", "("}};
    for (const auto& [from, to] : spellings)
        for (std::size_t at = 0; (at = text.find(from, at > 0 ? at - 1 : 0)) != std::string::npos;)
            text.replace(at, from.size(), to);
    return text;
}

/// muParser cannot have i as a name and as a suffix in one expression, so the suffix is spelled differently for it.
constexpr const char* imaginarySuffix = "~";

/// An i straight after a value is the suffix: 2i, 1e3 i, (1 + k)i.
std::string withSuffixesMarked(std::string text) {
    const auto isIn = [&](std::size_t at, std::string_view more) {
        return at < text.size() && (std::isalnum(text[at]) != 0 || more.find(text[at]) != std::string_view::npos);
    };
    bool afterValue = false;
    for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
        end = at + 1;
        if (std::isdigit(text[at]) != 0 || text[at] == '.') {
            while (isIn(end, ".") && text[end] != 'i')
                ++end;
        } else if (isIn(at, "_")) {
            while (isIn(end, "_"))
                ++end;
        }
        const bool isSuffix = afterValue && end == at + 1 && text[at] == 'i';
        afterValue = text[at] == ' ' ? afterValue : isIn(at, "._)");
        if (isSuffix)
            text.replace(at, 1, imaginarySuffix);
    }
    return text;
}

void requireModest(const std::string& text) {
    limits::require(static_cast<double>(text.size()), mu::MaxLenExpression - 1, "characters in an expression");
    int depth = 0;
    for (const char c : text) {
        if (c < ' ' || c >= *imaginarySuffix || c == '"')
            throw InputError(fmt::format("'{}' holds a character that has no meaning in an expression", text));
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        limits::require(depth, limits::nesting, "nested brackets");
    }
}

class Translator {
public:
    explicit Translator(const Scope& scope) : scope_(scope) {
        parser_.ClearFun();
        parser_.ClearConst();
        parser_.ClearInfixOprt();
        parser_.EnableOptimizer(false);
        parser_.DefineInfixOprt("-", negate);
        parser_.DefineInfixOprt("+", keep);
        parser_.DefinePostfixOprt(imaginarySuffix, imaginary);
        for (const Operation& op : operations())
            if (isFunction(op))
                parser_.DefineFunUserData(std::string(op.name), placeholder, const_cast<Operation*>(&op));
        parser_.SetVarFactory(
            [](const char* name, void* self) { return static_cast<Translator*>(self)->declare(name); }, this);
    }

    std::vector<Expression::Step> translate(const std::string& text) {
        parser_.SetExpr(text);
        parser_.Eval();
        if (parser_.GetNumResults() != 1)
            throw InputError("a comma separates a function's arguments only; write decimals with a point, as in 1.5");
        for (const mu::SToken* token = parser_.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token)
            take(*token);
        return std::move(steps_);
    }

private:
    /// Its address is the variable's identity for muParser.
    struct Declared {
        double value = 0;
        Expression::Step step;
    };

    double* declare(const std::string& name) {
        const std::optional<Scope::Symbol> symbol = scope_.find ? scope_.find(name) : std::nullopt;
        static const std::map<std::string, Complex> builtIn{
            {"pi", pi}, {"_pi", pi}, {"e", std::numbers::e}, {"i", {0, 1}}};
        Expression::Step& step = declared_[name].step;
        if (symbol && std::holds_alternative<Slot>(*symbol)) {
            step = {.kind = StepKind::Variable, .slot = std::get<Slot>(*symbol)};
        } else if (symbol || builtIn.contains(name)) {
            step.constant = symbol ? std::get<double>(*symbol) : builtIn.at(name);
        } else if (lowerCase(name) == "nan" || lowerCase(name) == "inf") {
            throw InputError(name + " is not a finite number");
        } else {
            std::vector<std::string> known = scope_.names;
            known.emplace_back("pi");
            for (const Operation& op : operations())
                if (isFunction(op) && name.size() > 2)
                    known.emplace_back(op.name);
            if (std::find(known.begin(), known.end(), name) != known.end())
                throw InputError(fmt::format("{0} needs its argument in brackets, as in {0}(1)", name));
            throw InputError(fmt::format("unknown name '{}'; {}", name, suggestion(name, known)));
        }
        return &declared_[name].value;
    }

    void take(const mu::SToken& token) {
        static constexpr std::array<std::string_view, 13> builtIn{"<=", ">=", "!=", "==", "<",  ">", "+",
                                                                  "-",  "*",  "/",  "^",  "&&", "||"};
        if (token.Cmd <= mu::cmLOR) {
            apply(operation(builtIn[token.Cmd]));
        } else if (token.Cmd == mu::cmVAL) {
            push({.constant = token.Val.data2});
        } else if (token.Cmd == mu::cmVAR) {
            const auto owns = [&](const auto& entry) { return &entry.second.value == token.Val.ptr; };
            push(std::find_if(declared_.begin(), declared_.end(), owns)->second.step);
        } else if (token.Cmd == mu::cmFUNC) {
            call(token);
        } else if (token.Cmd == mu::cmENDIF) {
            combine({.kind = StepKind::Select}, 3);
        } else if (token.Cmd != mu::cmIF && token.Cmd != mu::cmELSE) {
            throw InputError("'=' has no meaning in an expression; give only its right-hand side");
        }
    }

    void call(const mu::SToken& token) {
        if (const auto* op = static_cast<const Operation*>(token.Fun.cb._pUserData)) {
            const int given = std::abs(token.Fun.argc);
            const bool folds = op->name == "min" || op->name == "max";
            if (given != op->arity && !(folds && given > 2))
                throw InputError(fmt::format("{} takes {}, and has {}", op->name,
                                             op->arity == 1 ? "one argument" : "two arguments", given));
            for (int k = op->arity; k <= given; ++k)
                apply(*op);
            return;
        }
        const auto is = [&](mu::fun_type1 f) {
            return token.Fun.cb._pRawFun == reinterpret_cast<mu::erased_fun_type>(f);
        };
        push({.constant = is(negate) ? -1 : is(imaginary) ? Complex(0, 1) : 1});
        apply(operation("*"));
    }

    void push(const Expression::Step& step) {
        stack_.push_back(static_cast<int>(steps_.size()));
        steps_.push_back(step);
    }

    void apply(const Operation& op) { combine({.kind = StepKind::Apply, .operation = &op}, op.arity); }

    /// Replaces the top `count` values by the step that combines them, or by its value if they are all constants.
    void combine(Expression::Step step, int count) {
        if (static_cast<int>(stack_.size()) < count)
            throw InputError("an operator lacks a value");
        const auto first = stack_.end() - count;
        step.arguments.fill(*first);
        std::copy(first, stack_.end(), step.arguments.begin());
        if (std::all_of(first, stack_.end(), [&](int k) { return steps_[k].kind == StepKind::Constant; })) {
            const auto of = [&](int k) { return steps_[step.arguments[k]].constant; };
            const bool real = of(0).imag() == 0 && of(1).imag() == 0;
            const Complex value = step.kind == StepKind::Select ? of(of(0) != 0.0 ? 1 : 2)
                                  : real                        ? step.operation->real(of(0).real(), of(1).real())
                                                                : step.operation->complex(of(0), of(1));
            step = {.constant = value};
            steps_.resize(*first);
        }
        stack_.erase(first, stack_.end());
        push(step);
    }

    const Scope& scope_;
    mu::Parser parser_;
    std::map<std::string, Declared> declared_;
    std::vector<Expression::Step> steps_;
    std::vector<int> stack_;
};

std::string explain(const mu::ParserError& error) {
    switch (error.GetCode()) {
    case mu::ecUNEXPECTED_EOF: return "it ends too early";
    case mu::ecMISSING_PARENS: return "a closing bracket is missing";
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_FUN:
        return fmt::format("an operator is missing before '{}'; a product needs its *", error.GetToken());
    case mu::ecUNEXPECTED_ARG:
    case mu::ecUNEXPECTED_ARG_SEP: return "a comma separates a function's arguments only; write decimals with a point";
    default: return error.GetMsg();
    }
}

} // namespace

Expression::Expression(const std::string& text, const Scope& scope) {
    limits::require(static_cast<double>(text.size()), mu::MaxLenExpression - 1, "characters in an expression");
    const std::string plain = inPlainSpelling(text);
    requireModest(plain);
    if (plain.find_first_not_of(' ') == std::string::npos)
        throw InputError("the expression is empty");
    try {
        steps_ = Translator(scope).translate(withSuffixesMarked(plain));
    } catch (const mu::ParserError& error) {
        throw InputError(fmt::format("cannot read '{}': {}", text, explain(error)));
    } catch (const InputError& error) {
        if (!error.key().empty()) // from a parameter that this expression uses
            throw;
        throw InputError(fmt::format("in '{}': {}", text, error.what()));
    }
    if (const std::optional<Complex> value = constant(); value && !std::isfinite(std::abs(*value)))
        throw InputError(
            fmt::format("'{}' is {}, not a finite number", text, std::isnan(std::abs(*value)) ? "NaN" : "infinite"));
}

bool isUsableName(const std::string& name) {
    const auto isLetter = [](unsigned char c) { return c < 128 && (std::isalnum(c) != 0 || c == '_'); };
    return !name.empty() && name.size() < mu::MaxLenIdentifier - 2 && std::all_of(name.begin(), name.end(), isLetter) &&
           std::isdigit(static_cast<unsigned char>(name.front())) == 0 && name != "t" && name != "x" && name != "pi" &&
           name != "tau" &&
           std::none_of(operations().begin(), operations().end(), [&](const Operation& op) { return op.name == name; });
}

} // namespace stabscope
