#include "core/region/disc.h"
#include "core/region/region.h"
#include "core/support/number_text.h"
#include "ui/figures/makers.h"

#include <array>

namespace stabscope::ui {
namespace {

/// More turns than this merge into a band on a screen, and swell a vector file.
constexpr double mostTurns = 48;
/// A view may be this much wider than its range, which is for a square.
constexpr double widestView = 2.5;
constexpr std::size_t mostRoots = 1200;

} // namespace

Figure complexPlane(const char* variable, double extent) {
    const Interval range{-extent, extent};
    return {.x = {Text("Re ") + variable, Scale::Linear, range},
            .y = {Text("Im ") + variable, Scale::Linear, range},
            .equalAspect = true};
}

Layer unitCircle(const std::string& meaning) {
    return {"unit-circle", "unit circle", meaning, {Ink::Muted, 1.1, Dash::Dotted}, Circle{1}};
}

Layer unconditionalDisc(const Method& method) {
    const double radius = psi(method, -infinity);
    return {"every-step",
            "safe for every step, " + number(radius, 3),
            "The disc of radius ψ(−∞): a μ inside it is stable for every delay, however stiff the mode.",
            {Ink::Disc, 1.2, Dash::Dashed},
            Circle{radius}};
}

Layer unconditionalGuide(const Method& method) {
    Layer layer = unconditionalDisc(method);
    layer.shape = Guide{Guide::Direction::Horizontal, psi(method, -infinity)};
    return layer;
}

Figure rootsPlane(const Roots& roots) {
    Figure figure = complexPlane("ζ", 1.15 * std::clamp(roots.radius, 1.0, 1e100));
    Layer circle = unitCircle("The scheme is stable when every root lies inside it.");
    circle.pen = {Ink::Muted, 1.2};
    Polyline inside;
    Polyline outside;
    // Of a long chain the largest roots matter; the rest are thinned evenly.
    const std::size_t stride = 1 + 2 * roots.values.size() / mostRoots;
    for (std::size_t k = 0; k < roots.values.size(); k += k < mostRoots / 2 ? 1 : stride | 1)
        (std::abs(roots.values[k]) < 1 ? inside : outside).push_back(roots.values[k]);
    figure.layers = {circle};
    if (!inside.empty())
        figure.layers.push_back({"inside",
                                 "decaying",
                                 "A part of the error that shrinks by |ζ| each step.",
                                 {Ink::Region},
                                 Points{inside}});
    if (!outside.empty())
        figure.layers.push_back({"outside",
                                 "growing",
                                 "A part of the error that grows by |ζ| each step.",
                                 {Ink::Field},
                                 Points{outside, Marker::Diamond}});
    figure.title = "Roots: largest |ζ| = " + Text::plain(prettyFactor(roots.radius));
    return figure;
}

Text titleOf(const Method& method) {
    return Text::plain(method.title);
}

Pen componentPen(std::size_t k) {
    static constexpr std::array inks{Ink::Region, Ink::Field, Ink::Disc, Ink::Second, Ink::Warning, Ink::Sky};
    return {inks[k % inks.size()], 1.3};
}

Pen familyPen(std::size_t k, std::size_t count, double width) {
    return {.width = width, .ramp = count > 1 ? static_cast<double>(k) / static_cast<double>(count - 1) : 0};
}

Text componentName(const Problem& problem, Index index) {
    if (!problem.grid)
        return problem.size() == 1 ? "y" : "y" + subscript(std::to_string(index + 1));
    const Grid& grid = *problem.grid;
    const double x = grid.points()[index % grid.size()];
    return Text::plain(grid.fields[index / grid.size()]) +
           " at x = " + number(std::abs(x) < 1e-9 * grid.spacing() ? 0 : x, 3);
}

RegionLayers::RegionLayers(const Figure& figure, const Framing& framing) {
    const Interval x = framing.x.value_or(*figure.x.range);
    const Interval y = framing.y.value_or(*figure.y.range);
    const Focus focus{{(x.from + x.to) / 2, (y.from + y.to) / 2}, widestView * std::max(x.length(), y.length()) / 2};
    reach_ = std::abs(focus.centre) + focus.radius;
    sampling_ = {2e-4};
    if (framing.x || framing.y)
        sampling_.focus = focus;
}

void RegionLayers::addCurve(Figure& figure, const BoundaryCurve& curve, const Layer& style, double share) const {
    CurveOutline outline = curve.outline(reach_, std::max(8.0, mostTurns * share), sampling_);
    if (outline.band) {
        Layer band = style;
        band.name = {};
        band.meaning = "The curve winds through this ring too densely to draw each turn.";
        band.pen.width = 0.6;
        band.pen.fill = 0.4 * share;
        band.shape = Circle{outline.band->to, outline.band->from};
        figure.layers.push_back(band);
    }
    figure.layers.push_back(style);
    figure.layers.back().shape = Lines{std::move(outline.arcs)};
}

Lines RegionLayers::region(const Method& method, Delay delay, double z) const {
    return {stableRegion(method, delay, z, sampling_)};
}

void RegionLayers::addAll(Figure& figure, const Method& method, Delay delay, double z, const Text& regionName) const {
    figure.layers.push_back({"region",
                             regionName,
                             "The μ for which every root lies inside the unit circle, at this z and this delay.",
                             {.ink = Ink::Region, .width = 0, .fill = 0.17},
                             region(method, delay, z)});
    addCurve(figure, BoundaryCurve(method, delay, z),
             {"curve",
              "Γ_{z}",
              "The μ for which a root lies on the unit circle. Its innermost arcs bound the stable region.",
              {Ink::Region, 1}});
    const double radius = psi(method, z);
    figure.layers.push_back({"disc",
                             "safe for every delay, σ_{z} = " + number(radius, 3),
                             "The largest disc about 0 that lies in the stable region for every delay.",
                             {Ink::Disc, 2},
                             Circle{radius}});
}

void RegionLayers::addComparison(Figure& figure, const Method& method, Delay delay, double z) const {
    if (stencilFits(method, delay))
        figure.layers.push_back({"compare-region",
                                 "D_{z} of " + titleOf(method),
                                 "The stable region of the second method.",
                                 {Ink::Second, 1.6},
                                 region(method, delay, z)});
    const double radius = psi(method, z);
    figure.layers.push_back({"compare-disc",
                             "its σ_{z} = " + number(radius, 3),
                             "The second method's disc that is safe for every delay.",
                             {Ink::Second, 1.4, Dash::DashDot},
                             Circle{radius}});
}

std::optional<Mode> pickedMode(const Scene& scene) {
    if (scene.choices.mode == 0)
        return std::nullopt;
    const Answer<std::vector<Mode>>& modes = scene.study->pair().modes();
    if (!modes || scene.choices.mode > static_cast<std::int64_t>(modes->size()))
        return std::nullopt;
    return (*modes)[scene.choices.mode - 1];
}

std::optional<double> currentZ(const Scene& scene) {
    if (const std::optional<Mode> mode = pickedMode(scene))
        return mode->lambda.imag() == 0 && mode->lambda.real() > 0
                   ? std::optional(-scene.settings.h * mode->lambda.real())
                   : std::nullopt;
    const Spectrum& spectrum = scene.study->pair().spectrum();
    return spectrum.smallest > 0 ? std::optional(-scene.settings.h * *spectrum.largest) : std::nullopt;
}

} // namespace stabscope::ui
