// The mu plane of a system: the regions of one mode, under the field of values and the eigenvalues.
#include "core/region/disc.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"
#include "ui/figures/makers.h"

#include <algorithm>

namespace stabscope::ui {
namespace {

/// A field much larger than the unit disc would shrink the regions to a dot; it may leave the frame instead.
constexpr double widestField = 2;

/// The unit disc, widened for a large field of values and narrowed for a small one. It depends on neither h nor p, so
/// the axes hold still while they move.
double extentOf(const Pair& pair, const Method& method) {
    const Answer<FieldOfValues> field = pair.radius(0);
    double size = field ? std::min(field->radius, widestField) : 1;
    for (const Complex mu : pair.ratioEigenvalues().value.value_or(Polyline{}))
        size = std::max(size, std::abs(mu));
    if (const double close = std::max(2 * size, psi(method, -infinity)); close > 0.05 && close < 0.6)
        return 1.1 * close;
    return 1.1 * std::clamp(size, 1.0, 1e100);
}

Text fieldName(double p) {
    return "F" + subscript(pretty(p, 3));
}

Lines outlineOf(const FieldOfValues& field) {
    Polyline closed = field.boundary;
    closed.push_back(closed.front());
    return {{std::move(closed)}};
}

void addFields(Figure& figure, const Pair& pair, const std::vector<double>& ps) {
    for (std::size_t k = 0; k < ps.size(); ++k)
        if (const Answer<FieldOfValues> field = pair.field(ps[k]))
            figure.layers.push_back({"field-p" + exact(ps[k]), fieldName(ps[k]),
                                     "The field of values at this p. Its radius is " + pretty(field->radius) + ".",
                                     familyPen(k, ps.size(), 1.3), outlineOf(*field)});
}

/// A field that covers the regions is filled faintly, so that they still show.
void addField(Figure& figure, const Pair& pair, double p) {
    const Answer<FieldOfValues> field = pair.field(p);
    if (!field) {
        figure.remark = field.note;
        return;
    }
    figure.layers.push_back(
        {"field",
         "field of values " + fieldName(p),
         "While it lies inside the safe disc of the stiffest mode, the step is stable for every delay.",
         {Ink::Field, 1.8, Dash::Solid, std::max(0.3 / std::max(field->radius, 1.0), 0.07)},
         outlineOf(*field)});
    figure.layers.push_back({"radius",
                             "its radius r = " + number(field->radius),
                             "The numerical radius: the farthest that the field of values reaches.",
                             {Ink::Field, 1, Dash::DashDot},
                             Circle{field->radius}});
}

void addEigenvalues(Figure& figure, const Pair& pair) {
    const Answer<std::vector<Complex>>& values = pair.ratioEigenvalues();
    if (values)
        figure.layers.push_back(
            {"eigenvalues",
             "eigenvalues of A^{−1}B",
             "Each is a μ. A soft mode's may lie outside the stiffest mode's region and still be stable.",
             {Ink::Plain, 1.3},
             Points{*values, Marker::Cross}});
    else
        figure.remark += (figure.remark.empty() ? "" : " ") + values.note;
}

/// Returns what is missing, if anything.
std::string addRegions(Figure& figure, const Scene& scene) {
    const Method& method = scene.settings.method;
    const Delay delay = splitDelay(scene.problem().tau, scene.settings.h);
    figure.title = titleOf(method) + ",  h = " + number(scene.settings.h);
    const std::optional<double> z = currentZ(scene);
    if (!z)
        return "There are no regions, as they need real, positive eigenvalues of A.";
    const bool picked = pickedMode(scene).has_value();
    const Text index = subscript(picked ? std::to_string(scene.choices.mode) : "d");
    figure.title =
        titleOf(method) + ",  z = −hλ" + index + " = " + number(*z) + ",  m = " + Text::plain(std::to_string(delay.m));
    if (delay.u != 0)
        figure.title = figure.title + ",  u = " + number(delay.u, 2);
    std::ignore = checkedDelay(method, scene.problem().tau, scene.settings.h);
    const RegionLayers regions(figure, scene.framing("plane"));
    const Text owner = picked ? "mode " + number(static_cast<double>(scene.choices.mode), 7) : "the stiffest mode";
    regions.addAll(figure, method, {std::min(delay.m, limits::delaySteps), delay.u}, *z,
                   "stable region D_{z} of " + owner);
    if (scene.choices.compare)
        regions.addComparison(figure, *scene.choices.compare, {std::min(delay.m, limits::delaySteps), delay.u}, *z);
    figure.layers.push_back(unconditionalDisc(method));
    return delay.m > limits::delaySteps
               ? "The region is drawn for m = 10⁶; a longer delay looks the same unless z is tiny."
               : "";
}

} // namespace

Figure planeFigure(const Scene& scene) {
    const Pair& pair = scene.study->pair();
    Figure figure = complexPlane("μ", extentOf(pair, scene.settings.method));
    const std::string missing = addRegions(figure, scene);
    figure.layers.push_back(
        unitCircle("Outside it the equation itself is unstable for some delay, so no step is safe for all."));
    addFields(figure, pair, scene.choices.overlayP);
    addField(figure, pair, scene.study->p(scene.settings));
    addEigenvalues(figure, pair);
    if (const std::optional<Mode> mode = pickedMode(scene); mode && mode->lambda != 0.0)
        figure.layers.push_back(
            {"mode",
             "μ" + subscript(std::to_string(scene.choices.mode)) + " = " + Text::plain(pretty(mode->mu(), 3)),
             "This mode is stable exactly when its μ lies in its own region.",
             {Ink::Field, 2},
             Points{{mode->mu()}, Marker::Ring}});
    if (!missing.empty())
        figure.remark = missing + " " + figure.remark;
    return figure;
}

Figure fieldsFigure(const Scene& scene) {
    const Pair& pair = scene.study->pair();
    const Answer<FieldOfValues> atZero = pair.radius(0);
    if (!atZero)
        return {.title = "Fields of values", .remark = atZero.note};
    const double always = psi(scene.settings.method, -infinity);
    Figure figure = complexPlane(
        "μ", 1.2 * std::max({std::min(atZero->radius, widestField), pair.radius(1)->radius, always, 1e-3}));
    figure.title = "Fields of values F_{p}";
    figure.layers = {unitCircle("A field of values that reaches it guarantees nothing."),
                     unconditionalDisc(scene.settings.method)};
    addFields(figure, pair,
              scene.choices.overlayP.empty() ? std::vector<double>{-1, 0, 1, 2, 3} : scene.choices.overlayP);
    addField(figure, pair, scene.study->p(scene.settings));
    addEigenvalues(figure, pair);
    return figure;
}

} // namespace stabscope::ui
