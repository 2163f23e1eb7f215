// muParser checks the grammar and yields reverse Polish code, which is translated here.
#include "core/formula/formula.h"

#include "core/formula/names.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <deque>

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
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        limits::require(depth, limits::nesting, "nested brackets");
    }
}

/// muParser knows only plain ASCII names, so it sees any other reference as this mark and a number.
constexpr char referenceMark = '@';

std::size_t numberLength(std::string_view text) {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
    if (digits == 0 || digits == text.size() || std::tolower(text[digits]) != 'e')
        return digits;
    const std::size_t first = std::min(text.find_first_not_of("+-", digits + 1), text.size());
    const std::size_t end = std::min(text.find_first_not_of("0123456789", first), text.size());
    return end > first ? end : digits;
}

/// With its brackets, from the opening one.
std::size_t bracketLength(std::string_view text) {
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at)
        if ((depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0) == 0)
            return at + 1;
    throw InputError("a closing bracket is missing");
}

[[noreturn]] void refuseIntegral() {
    throw InputError("an integral (a distributed delay) is not supported; write it as a sum over several delays, or "
                     "as a further variable");
}

Formula::Reference takeReference(std::string_view& rest) {
    Formula::Reference reference{std::string(rest.substr(0, nameLength(rest)))};
    for (rest.remove_prefix(reference.name.size()); rest.starts_with('\''); rest.remove_prefix(1))
        ++reference.primes;
    if (!rest.starts_with('('))
        return reference;
    if (const std::string word = lowerCase(reference.name);
        word == "int" || word == "integral" || word == "integrate" || word == "quad")
        refuseIntegral();
    const std::size_t length = bracketLength(rest);
    reference.argument = rest.substr(1, length - 2);
    rest.remove_prefix(length);
    try {
        reference.parsedArgument = std::make_shared<const Formula>(*reference.argument);
    } catch (const InputError&) {
        return reference; // an unknown name in front of it is the better complaint
    }
    return reference;
}

std::string withReferencesMarked(std::string_view rest, std::vector<Formula::Reference>& references) {
    std::string marked;
    while (!rest.empty()) {
        const std::string_view name = rest.substr(0, nameLength(rest));
        const bool isPlain = std::all_of(name.begin(), name.end(), [](unsigned char c) { return c < 128; }) &&
                             rest.substr(name.size(), 1).find_first_of("'(") == std::string_view::npos;
        if (!isPlain && !name.empty() && !isFunctionName(name)) {
            marked += referenceMark + std::to_string(references.size());
            references.push_back(takeReference(rest));
            // What follows must not run on into the mark's number.
            marked += rest.empty() || std::isalnum(rest[0]) != 0 || rest[0] == '_' ? " " : "";
            continue;
        }
        if (rest.starts_with("∫") || rest.starts_with("\\int"))
            refuseIntegral();
        if (rest[0] == '\'' || rest[0] == '"')
            throw InputError("a prime has no meaning here; it goes straight after a variable's name, as in x'(t - 1)");
        if (rest[0] < ' ' || rest[0] >= *imaginarySuffix || rest[0] == referenceMark)
            throw InputError("it holds a character that has no meaning in an expression");
        const std::size_t length = std::max({name.size(), numberLength(rest), std::size_t{1}});
        marked += rest.substr(0, length);
        rest.remove_prefix(length);
    }
    return marked;
}

class Translator {
public:
    explicit Translator(std::vector<Formula::Reference>& references) : references_(references) {
        parser_.ClearFun();
        parser_.ClearConst();
        parser_.ClearInfixOprt();
        parser_.EnableOptimizer(false);
        parser_.DefineNameChars((std::string(parser_.ValidNameChars()) + referenceMark).c_str());
        parser_.DefineInfixOprt("-", negate);
        parser_.DefineInfixOprt("+", keep);
        parser_.DefinePostfixOprt(imaginarySuffix, imaginary);
        for (const Operation& op : operations())
            if (nameLength(op.name) > 0)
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
    /// muParser tells variables apart by their addresses. Each holds its place among the references.
    double* declare(const std::string& name) {
        if (isFunctionName(name))
            throw InputError(fmt::format("{0} needs its argument in brackets, as in {0}(1)", name));
        if (name.find(referenceMark, 1) != std::string::npos)
            throw InputError("an operator is missing between two names; a product needs its *");
        if (name[0] != referenceMark)
            references_.push_back({name});
        return &places_.emplace_back(name[0] == referenceMark ? std::stoul(name.substr(1)) : references_.size() - 1);
    }

    void take(const mu::SToken& token) {
        static constexpr std::array<std::string_view, 13> builtIn{"<=", ">=", "!=", "==", "<",  ">", "+",
                                                                  "-",  "*",  "/",  "^",  "&&", "||"};
        if (token.Cmd <= mu::cmLOR) {
            apply(operation(builtIn[token.Cmd]));
        } else if (token.Cmd == mu::cmVAL) {
            push({.constant = token.Val.data2});
        } else if (token.Cmd == mu::cmVAR) {
            push({.kind = StepKind::Variable, .slot = static_cast<Slot>(static_cast<int>(*token.Val.ptr))});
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

    /// Replaces the top `count` values by the step that combines them.
    void combine(Expression::Step step, int count) {
        if (static_cast<int>(stack_.size()) < count)
            throw InputError("an operator lacks a value");
        const auto first = stack_.end() - count;
        step.arguments.fill(*first);
        std::copy(first, stack_.end(), step.arguments.begin());
        stack_.erase(first, stack_.end());
        push(step);
    }

    std::vector<Formula::Reference>& references_;
    mu::Parser parser_;
    std::deque<double> places_;
    std::vector<Expression::Step> steps_;
    std::vector<int> stack_;
};

std::string explain(const mu::ParserError& error, const std::vector<Formula::Reference>& references) {
    const std::string& token = error.GetToken();
    switch (error.GetCode()) {
    case mu::ecUNEXPECTED_EOF: return "it ends too early";
    case mu::ecMISSING_PARENS: return "a closing bracket is missing";
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_FUN:
        return fmt::format("an operator is missing before '{}'; a product needs its *",
                           token.starts_with(referenceMark) ? references.at(std::stoul(token.substr(1))).spelled()
                                                            : token);
    case mu::ecUNEXPECTED_ARG:
    case mu::ecUNEXPECTED_ARG_SEP: return "a comma separates a function's arguments only; write decimals with a point";
    default: return error.GetMsg();
    }
}

} // namespace

const Formula& Formula::Reference::argumentFormula() const {
    if (!parsedArgument)
        std::ignore = Formula(argument.value());
    return *parsedArgument;
}

std::string Formula::Reference::spelled() const {
    return name + std::string(primes, '\'') + (argument ? "(" + *argument + ")" : "");
}

Formula::Formula(std::string text) : text_(std::move(text)) {
    requireModest(text_);
    const std::string plain = inPlainSpelling(text_);
    if (plain.find_first_not_of(' ') == std::string::npos)
        throw InputError("the expression is empty");
    try {
        const std::string marked = withSuffixesMarked(withReferencesMarked(plain, references_));
        hasImaginarySuffix_ = marked.find(imaginarySuffix) != std::string::npos;
        steps_ = Translator(references_).translate(marked);
    } catch (const mu::ParserError& error) {
        throw InputError(fmt::format("cannot read '{}': {}", text_, explain(error, references_)));
    } catch (const InputError& error) {
        throw InputError(fmt::format("in '{}': {}", text_, error.what()));
    }
}

} // namespace stabscope
