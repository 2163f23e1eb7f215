// The equation's roots beside the scheme's: at one place, along one name and in a plane of two.
#include "core/analysis/charts/chart.h"
#include "core/analysis/charts/spectra.h"
#include "core/analysis/charts/threshold.h"
#include "ui/figures/makers.h"
#include "ui/scene/spans.h"

namespace stabscope::ui {
namespace {

/// More labels than this would bury the curves.
constexpr std::size_t mostLabelledCrossings = 8;

Pen penOfSide(Side side) {
    return side == Side::Equation ? Pen{Ink::Plain, 1.7} : Pen{Ink::Region, 1.7, Dash::Dashed};
}

std::string idOfSide(Side side) {
    return side == Side::Equation ? "equation" : "scheme";
}

Text axisNameOf(const ParameterSpan& span) {
    return symbolText(span.name);
}

/// The method's title with the step, unless that varies.
Text schemeName(const Scene& scene, bool stepVaries) {
    return titleOf(scene.settings.method) + (stepVaries ? "" : ", h = " + number(scene.settings.h));
}

void addNotes(Figure& figure, const std::vector<std::string>& notes) {
    for (const std::string& note : notes)
        if (figure.remark.find(note) == std::string::npos)
            figure.addRemark(note);
}

Lines linesAround(const std::vector<Outline>& outlines) {
    Lines lines;
    for (const Outline& outline : outlines) {
        lines.lines.push_back(outline.points);
        lines.lines.back().push_back(outline.points.front());
        lines.frequencies.push_back(outline.frequencies);
        lines.frequencies.back().push_back(outline.frequencies.front());
    }
    return lines;
}

/// What a part of a chart depends on. It keeps its addresses alive.
struct ChartKey {
    Surroundings surroundings;
    std::vector<ParameterSpan> spans;
    std::optional<Method> method;
    double h = 0;

    ChartKey(const Scene& scene, const Continuation& continuation)
        : surroundings(surroundingsOf(scene, {continuation.spans()[0].name, continuation.spans()[1].name})),
          spans(continuation.spans()) {}
    bool operator==(const ChartKey&) const = default;
};

/// A grid with the continuation that it refers to.
struct KeptGrid {
    KeptGrid(const Scene& scene, const std::vector<ParameterSpan>& spans)
        : continuation(continuationOf(scene, spans)) {}

    Continuation continuation;
    SystemGrid grid{continuation};
};

/// The last few sets and the last grid are kept. A change of h then leaves the equation's set alone, and does not read
/// the model again.
StableSet keptStableSet(const Scene& scene, const Continuation& continuation, Side side) {
    static const Memo<ChartKey, std::shared_ptr<const KeptGrid>> grids(1);
    static const BySide<Memo<ChartKey, StableSet>> sets{Memo<ChartKey, StableSet>(2), Memo<ChartKey, StableSet>(2)};
    const ChartKey ofEquation(scene, continuation);
    ChartKey ofGrid = ofEquation;
    ofGrid.method = scene.settings.method;
    ChartKey ofScheme = ofGrid;
    ofScheme.h = continuation.isStep(0) || continuation.isStep(1) ? 0 : scene.settings.h;
    return sets[side].get(side == Side::Scheme ? ofScheme : ofEquation, [&] {
        const auto kept = grids.get(SystemGrid::servesEveryStep(scene.model()) ? ofGrid : ofScheme,
                                    [&] { return std::make_shared<const KeptGrid>(scene, continuation.spans()); });
        const bool isCurrent = kept->continuation.stepAt(0) == continuation.stepAt(0);
        return isCurrent ? stableSetOf(kept->grid, side) : stableSetOf({continuation, kept->grid}, side);
    });
}

Layer unknownLayer(const StableSet& equation) {
    return {"unknown",
            "no answer",
            "The equilibrium has ended, or the roots could not be counted.",
            {Ink::Second, 0, Dash::Solid, 0.12},
            linesAround(equation.unknown)};
}

void addComparison(Figure& figure, const BySide<StableSet>& sets, const std::vector<ParameterSpan>& spans) {
    const Comparison comparison = compared(sets, spans[0], spans[1]);
    const auto add = [&](const char* id, const char* name, const char* meaning, Ink ink, double fill,
                         const std::vector<Polyline>& polygons, Hatch hatch = Hatch::None) {
        if (!polygons.empty())
            figure.layers.push_back(
                {id, name, meaning, {.ink = ink, .width = 0, .fill = fill, .hatch = hatch}, Lines{polygons}});
    };
    add("both", "both stable", "The equation decays, and so does the scheme.", Ink::Disc, 0.18, comparison.both);
    add("scheme-grows", "scheme grows falsely", "The equation decays, and the computed solution grows.", Ink::Warning,
        0.7, comparison.schemeGrows, Hatch::Single);
    add("scheme-hides", "scheme hides growth", "The equation grows, and the computed solution decays.", Ink::Field,
        0.85, comparison.schemeHides, Hatch::Crossed);
    add("unusable", "step unusable", "The method cannot interpolate the delay with this step.", Ink::Muted, 0.35,
        linesAround(sets.scheme.unusable).lines);
    if (!sets.equation.unknown.empty())
        figure.layers.push_back(unknownLayer(sets.equation));
}

/// The outlines without their edges along the frame, which are no boundaries.
Lines curvesAround(const std::vector<Outline>& outlines, const std::vector<ParameterSpan>& spans) {
    const auto runsAlong = [](Interval range, double a, double b) {
        const double near = 1e-3 * range.length(); // half of the chart's accuracy
        return std::max(a, b) < range.from + near || std::min(a, b) > range.to - near;
    };
    const Lines closed = linesAround(outlines);
    Lines open;
    for (std::size_t j = 0; j < closed.lines.size(); ++j) {
        const Polyline& points = closed.lines[j];
        bool isDrawing = false;
        for (std::size_t k = 0; k + 1 < points.size(); ++k) {
            const bool isFrame = runsAlong(spans[0].range, points[k].real(), points[k + 1].real()) ||
                                 runsAlong(spans[1].range, points[k].imag(), points[k + 1].imag());
            if (!std::exchange(isDrawing, !isFrame) && !isFrame) {
                open.lines.push_back({points[k]});
                open.frequencies.push_back({closed.frequencies[j][k]});
            }
            if (!isFrame) {
                open.lines.back().push_back(points[k + 1]);
                open.frequencies.back().push_back(closed.frequencies[j][k + 1]);
            }
        }
    }
    return open;
}

Layer boundaryLayer(Side side, const Text& name, const StableSet& set, const std::vector<ParameterSpan>& spans) {
    return {idOfSide(side), name, "On this curve a root of the " + idOfSide(side) + " crosses into growth.",
            penOfSide(side), curvesAround(set.stable, spans)};
}

} // namespace

Figure spectrumFigure(const Scene& scene) {
    const Spectra spectra = spectraOf(*scene.study, scene.settings, static_cast<std::size_t>(scene.choices.count));
    Figure figure{.title = "Rightmost roots", .x = {"Re s"}, .y = {"Im s"}};
    for (const Side side : {Side::Scheme, Side::Equation}) { // a ring would hide the cross under it
        Polyline points;
        for (const Complex root : spectra.roots[side]) {
            points.push_back(side == Side::Equation ? root : root / scene.settings.h);
            if (root.imag() != 0 && scene.study->pair().isReal())
                points.push_back(std::conj(points.back()));
        }
        if (!points.empty())
            figure.layers.push_back({idOfSide(side),
                                     side == Side::Equation ? "equation" : "scheme, ln ζ / h",
                                     "A disturbance with this root behaves like exp(s t).",
                                     {penOfSide(side).ink, 1.4},
                                     Points{points, side == Side::Equation ? Marker::Cross : Marker::Ring}});
    }
    addNotes(figure, spectra.notes);
    if (figure.layers.empty())
        return figure;
    double left = 0;
    double right = 0;
    for (const Layer& layer : figure.layers)
        for (const Complex point : std::get<Points>(layer.shape).points)
            std::tie(left, right) = std::pair(std::min(left, point.real()), std::max(right, point.real()));
    const double width = right > left ? right - left : 1;
    figure.x.range = Interval{left - 0.05 * width, right + 0.15 * width};
    figure.layers.insert(figure.layers.begin(), {"boundary",
                                                 {},
                                                 "Roots to the right of this line grow.",
                                                 {Ink::Muted, 1.1},
                                                 Guide{Guide::Direction::Vertical, 0}});
    if (scene.isSnapshot())
        figure.addRemark(snapshotRemark);
    return figure;
}

Figure thresholdFigure(const Scene& scene) {
    const Continuation continuation = continuationOf(scene, {thresholdSpan(scene)});
    const ParameterSpan& span = continuation.spans().front();
    const Thresholds found = thresholdsOf(continuation, Rates::With);
    Figure figure{.title = "Growth rate against " + axisNameOf(span),
                  .x = {axisNameOf(span), Scale::Linear, span.range},
                  .y = {"largest real part"},
                  .layers = {{"zero",
                              {},
                              "Disturbances decay below this line.",
                              {Ink::Muted, 1.1},
                              Guide{Guide::Direction::Horizontal, 0}}}};
    for (const Side side : bothSides) {
        const Thresholds::OfSide& own = found.sides[side];
        figure.layers.push_back({idOfSide(side),
                                 side == Side::Equation ? "equation" : schemeName(scene, continuation.isStep(0)),
                                 "Disturbances grow like exp(rate · t).", penOfSide(side), Lines{{own.rates}}});
        Points crossings{{}, side == Side::Equation ? Marker::Dot : Marker::Ring};
        // Those at which stability is lost or gained come first, and have the labels.
        for (const bool isEnd : {true, false})
            for (const Thresholds::CountChange& crossing : own.crossings) {
                if (isEnd != std::any_of(own.stable.begin(), own.stable.end(), [&](const Interval& stable) {
                        return stable.from == crossing.value || stable.to == crossing.value;
                    }))
                    continue;
                crossings.points.emplace_back(crossing.value, 0);
                if (isEnd && crossings.labels.size() < mostLabelledCrossings)
                    crossings.labels.push_back(number(crossing.value));
            }
        if (!crossings.points.empty())
            figure.layers.push_back({idOfSide(side) + "-crossings",
                                     {},
                                     "Here the number of the " + idOfSide(side) + "'s unstable roots changes.",
                                     {penOfSide(side).ink, 1.4},
                                     crossings});
    }
    addNotes(figure, found.notes);
    return figure;
}

Figure chartFigure(const Scene& scene, const Preview& preview) {
    const std::array<ParameterSpan, 2> whole = chartSpans(scene);
    const Continuation continuation = continuationOf(scene, zoomedSpans(scene, whole));
    const Text scheme = schemeName(scene, continuation.isStep(0) || continuation.isStep(1));
    const auto chartOf = [&](const StableSet& equation, const StableSet* ofScheme) {
        Figure figure{.title = "Stability chart",
                      .x = {axisNameOf(continuation.spans()[0]), Scale::Linear, whole[0].range},
                      .y = {axisNameOf(continuation.spans()[1]), Scale::Linear, whole[1].range}};
        if (ofScheme != nullptr)
            addComparison(figure, {equation, *ofScheme}, continuation.spans());
        figure.layers.push_back(boundaryLayer(Side::Equation, "equation", equation, continuation.spans()));
        addNotes(figure, equation.notes);
        if (ofScheme == nullptr)
            return figure;
        figure.layers.push_back(boundaryLayer(Side::Scheme, scheme, *ofScheme, continuation.spans()));
        if (equation.stable.empty() && ofScheme->stable.empty())
            figure.addRemark("Nothing is stable in these ranges.");
        addNotes(figure, ofScheme->notes);
        return figure;
    };
    const StableSet equation = keptStableSet(scene, continuation, Side::Equation);
    Figure alone = chartOf(equation, nullptr);
    if (scene.choices.onlyEquation) {
        alone.layers.front().name = {};
        alone.layers.insert(alone.layers.begin(), {{"stable",
                                                    "stable",
                                                    "The equation decays.",
                                                    {Ink::Disc, 0, Dash::Solid, 0.18},
                                                    linesAround(equation.stable)}});
        if (!equation.unknown.empty())
            alone.layers.insert(alone.layers.begin(), unknownLayer(equation));
        alone.addRemark(equation.stable.empty() ? "Nothing is stable in these ranges." : "");
        return alone;
    }
    if (preview)
        preview(alone);
    const StableSet ofScheme = keptStableSet(scene, continuation, Side::Scheme);
    return chartOf(equation, &ofScheme);
}

ProblemInputs chartInputs(const Scene& scene) {
    const std::optional<std::array<ParameterSpan, 2>> spans = chartSpansIfAny(scene);
    if (!spans)
        return {};
    return {nullptr, surroundingsOf(scene, {(*spans)[0].name, (*spans)[1].name}), {spans->begin(), spans->end()}};
}

Layer presentPlace(const Scene& scene) {
    Points place{{}, Marker::Diamond};
    if (const std::optional<std::array<ParameterSpan, 2>> spans = chartSpansIfAny(scene))
        place.points.emplace_back(presentValue(scene, (*spans)[0].name), presentValue(scene, (*spans)[1].name));
    return {"probe", "present values", "Drag it, or click in the chart.", {Ink::Plain, 2}, place};
}

Layer presentValueGuide(const Scene& scene) {
    return {"current",
            "present value",
            "Click in the plot to move it.",
            {Ink::Field, 1.4, Dash::Dotted},
            Guide{Guide::Direction::Vertical, presentValue(scene, thresholdSpan(scene).name)}};
}

} // namespace stabscope::ui
