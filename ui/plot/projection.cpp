#include "ui/plot/projection.h"

#include "core/support/error.h"
#include "core/support/number_text.h"
#include "ui/plotdata/math_text.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope::ui {
namespace {

/// Lengths of ranges must not overflow, and ticks need a few digits to tell them apart.
constexpr double largest = 1e300;
constexpr double narrowest = 1e-11;
/// A point this far outside the frame is as good as any farther one, and clipping its line stays accurate.
constexpr double farthestFraction = 1e12;

bool isDrawable(Interval range, Scale scale) {
    const double size = std::max(std::abs(range.from), std::abs(range.to));
    return size <= largest && range.length() > std::max(narrowest * size, 1 / largest) &&
           (scale != Scale::Log || range.from > 0);
}

/// The coordinates of the visible data along one axis. With `across`, only of points whose x lies in it.
std::vector<double> coordinates(const Figure& figure, const Framing& framing, std::optional<Interval> across) {
    std::vector<double> values;
    const auto add = [&](const Polyline& points) {
        for (const Complex point : points)
            if (!across || (across->from <= point.real() && point.real() <= across->to))
                values.push_back(across ? point.imag() : point.real());
    };
    for (const Layer& layer : figure.layers) {
        if (framing.hidden.contains(layer.id))
            continue;
        if (const auto* lines = std::get_if<Lines>(&layer.shape))
            std::for_each(lines->lines.begin(), lines->lines.end(), add);
        else if (const auto* points = std::get_if<Points>(&layer.shape))
            add(points->points);
        else if (const auto* guide = std::get_if<Guide>(&layer.shape);
                 guide && across.has_value() == (guide->direction == Guide::Direction::Horizontal))
            values.push_back(guide->at);
    }
    return values;
}

Interval rangeOf(std::vector<double> values, Scale scale) {
    const bool log = scale == Scale::Log;
    std::erase_if(values, [&](double v) { return !std::isfinite(v) || (log && v <= 0); });
    if (values.empty())
        return log ? Interval{0.1, 10} : Interval{0, 1};
    for (double& v : values)
        v = log ? std::log10(v) : std::clamp(v, -largest / 4, largest / 4);
    // An error that passes through zero dips without end on a logarithmic axis, so the lowest few points may leave it.
    const auto low = values.begin() + static_cast<std::ptrdiff_t>(log && values.size() > 200 ? values.size() / 40 : 0);
    std::nth_element(values.begin(), low, values.end());
    Interval range{*low, *std::max_element(low, values.end())};
    const bool flat = range.length() <= 10 * narrowest * std::abs(range.to) + 1 / largest;
    const double pad = !flat                                ? 0.06 * range.length()
                       : log || std::abs(range.to) < 1e-290 ? 0.5
                                                            : std::abs(range.to) / 2;
    range = {range.from - pad, range.to + pad};
    return log ? Interval{std::pow(10, std::clamp(range.from, -299.0, 298.0)),
                          std::pow(10, std::clamp(range.to, -298.0, 299.0))}
               : range;
}

Span spanOf(const Axis& axis, std::optional<Interval> framed, const std::function<std::vector<double>()>& data) {
    for (const std::optional<Interval>& range : {framed, axis.range})
        if (range && isDrawable(*range, axis.scale))
            return {*range, axis.scale};
    return {rangeOf(data(), axis.scale), axis.scale};
}

} // namespace

double Span::fraction(double value) const {
    if (!std::isfinite(value) || (scale == Scale::Log && value <= 0))
        return notANumber;
    const double raw = scale != Scale::Log
                           ? (value - range.from) / range.length()
                           : (std::log(value) - std::log(range.from)) / (std::log(range.to) - std::log(range.from));
    return std::clamp(raw, -farthestFraction, farthestFraction);
}

double Span::value(double fraction) const {
    return scale != Scale::Log ? std::lerp(range.from, range.to, fraction)
                               : std::exp(std::lerp(std::log(range.from), std::log(range.to), fraction));
}

double Span::rounded(double value) const {
    const double unit = std::pow(10, std::floor(std::log10(range.length())) - 3);
    return scale == Scale::Log ? roundedTo(value, 3) : roundedTo(std::round(value / unit) * unit, 15);
}

Interval Span::part(double from, double to) const {
    const Interval wanted{value(from), value(to)};
    return isDrawable(wanted, scale) ? wanted : range;
}

QPointF Projection::toPage(Complex point) const {
    return {area.left() + x.fraction(point.real()) * area.width(),
            area.bottom() - y.fraction(point.imag()) * area.height()};
}

Complex Projection::toData(QPointF point) const {
    return {x.value((point.x() - area.left()) / area.width()), y.value((area.bottom() - point.y()) / area.height())};
}

std::pair<Span, Span> spansOf(const Figure& figure, const Framing& framing) {
    const Span x = spanOf(figure.x, framing.x, [&] { return coordinates(figure, framing, std::nullopt); });
    return {x, spanOf(figure.y, framing.y, [&] { return coordinates(figure, framing, x.range); })};
}

void requireDrawable(const Figure& figure, const Framing& framing) {
    const auto require = [](const char* name, const Axis& axis, std::optional<Interval> range) {
        if (!range || isDrawable(*range, axis.scale))
            return;
        throw InputError(
            "", name,
            axis.scale == Scale::Log && range->from <= 0
                ? "this axis is logarithmic, so the range must be positive"
                : fmt::format("{},{} is too narrow to draw; its ends must differ by more than {:g} of their size",
                              range->from, range->to, narrowest));
    };
    require("x-range", figure.x, framing.x);
    require("y-range", figure.y, framing.y);
    require("colour-limits", {}, framing.colourLimits);
    std::vector words{framing.title, framing.xLabel, framing.yLabel};
    std::ranges::transform(framing.annotations, std::back_inserter(words), &Annotation::text);
    try {
        for (const std::string& typed : framing.math ? words : std::vector<std::string>{})
            std::ignore = withMathematics(typed);
    } catch (const InputError& error) {
        throw InputError("", "math", error.what());
    }
}

void requireDrawable(const Panels& panels) {
    for (const Panel& panel : panels)
        requireDrawable(panel.figure, panel.framing);
    for (const Annotation& annotation : panels.front().framing.annotations)
        if (annotation.panel >= panels.size())
            throw InputError("", "annotate", "there is no panel " + letterOfPanel(annotation.panel));
}

void equaliseAspect(Projection& projection, Keep keep) {
    const double ratio = projection.x.range.length() / projection.area.width() /
                         (projection.y.range.length() / projection.area.height());
    if (keep == Keep::Both) {
        const QPointF centre = projection.area.center();
        projection.area.setSize(
            {projection.area.width() * std::min(ratio, 1.0), projection.area.height() / std::max(ratio, 1.0)});
        return projection.area.moveCenter(centre);
    }
    const bool movesX = keep == Keep::Y || (keep == Keep::AtLeastBoth && ratio < 1);
    Span& moved = movesX ? projection.x : projection.y;
    const double half = (movesX ? 1 / ratio : ratio) / 2;
    moved.range = moved.part(0.5 - half, 0.5 + half);
}

} // namespace stabscope::ui
