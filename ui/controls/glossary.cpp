#include "ui/controls/glossary.h"

#include <QRegularExpression>

namespace stabscope::ui {
namespace {

struct SymbolMeaning {
    const char* pattern; ///< of the symbol in a text without its subscripts' levels
    const char* symbol;
    const char* meaning;
};

constexpr SymbolMeaning symbolMeanings[]{
    {"h", "h", "is the step: the time that the method advances at once."},
    {"τ", "τ", "is the delay: how long ago the state was that acts now."},
    {"μ", "μ",
     "is the strength of the delayed term against the decay, in y′ = −λy + λμ y(t−τ). For a system it is a complex "
     "number, and there is one for each direction."},
    {"λ", "λ", "is a rate of decay: an eigenvalue of A. A large one is called stiff."},
    {"λ_?d", "λ<sub>d</sub>", "is the largest eigenvalue of A: the rate of the fastest decay."},
    {"z", "z",
     "is −hλ: the step against the rate of decay. The longer the step or the stiffer the mode, the more negative it "
     "is."},
    {"m", "m", "is the number of steps in one delay, rounded up."},
    {"u", "u",
     "is the part of a step by which the delay falls short of m steps. The delayed value is then interpolated."},
    {"Γ_?z?", "Γ<sub>z</sub>",
     "is the curve of the μ at which an error neither shrinks nor grows. It bounds the stable region."},
    {"D_?z", "D<sub>z</sub>", "is the stable region: the μ for which errors shrink, at this step and this delay."},
    {"σ_?z", "σ<sub>z</sub>", "is the radius of the safe disc at this z, which is ψ(z)."},
    {"ψ", "ψ", "is the radius of the safe disc: a μ smaller than ψ(z) is stable for every delay."},
    {"χ", "χ", "is the inverse of ψ: χ(r) is the z at which the safe disc has shrunk to the radius r."},
    {"r", "r",
     "is the numerical radius: the largest |μ| of any direction, which is how far the field of values reaches."},
    {"p", "p",
     "chooses the norm in which errors are measured, by a power of A. It changes the proof, and not the solution."},
    {"F_?p", "F<sub>p</sub>",
     "is the field of values: the set of the μ of all directions, in the norm that p chooses."},
    {"ζ", "ζ", "is a root of the scheme: each step multiplies a part of the error by ζ, so |ζ| &gt; 1 grows."},
    {"s", "s", "is a root of the equation: a part of a disturbance behaves like exp(s t), so Re s &gt; 0 grows."},
    {"θ", "θ", "is the angle of a root on the unit circle. As it goes round, μ traces the curve."},
    {"A⁻¹B", "A⁻¹B", "holds the delayed term B against the stiff part A, in y′ = −Ay + By(t−τ)."}};

} // namespace

QString symbolTip(const std::string& text) {
    static const std::vector<QRegularExpression> patterns = [] {
        std::vector<QRegularExpression> all;
        for (const SymbolMeaning& each : symbolMeanings)
            all.emplace_back(QString("(?<![\\p{L}_])%1(?![\\p{L}_])").arg(each.pattern));
        return all;
    }();
    // In hλ and λμ the letters are factors, and the s of "mode's" is no symbol.
    const QString words = QString::fromStdString(text).replace("λ", " λ").replace("μ", " μ").remove("'s");
    QString html;
    for (std::size_t k = 0; k < patterns.size(); ++k)
        if (words.contains(patterns[k]))
            html += QString("<p><b>%1</b> %2</p>").arg(symbolMeanings[k].symbol, symbolMeanings[k].meaning);
    return html;
}

} // namespace stabscope::ui
