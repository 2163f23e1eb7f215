#include "ui/plot/layers.h"

#include "ui/paint/geometry.h"
#include "ui/plot/labels.h"

#include <algorithm>
#include <set>

namespace stabscope::ui {
namespace {

/// The cells under one row or column of pixels: two to interpolate between, or several to take the peak of.
struct CellRange {
    Index first = 0;
    Index last = 0;
    double weight = 0; ///< of the last, when interpolating
    bool isPeak = false;
    bool isOutside = false;
};

std::vector<CellRange> cellRangesOf(const std::vector<double>& centres, const Span& span, int pixels, bool smooth) {
    std::vector<double> places;
    places.reserve(centres.size());
    for (const double centre : centres)
        places.push_back(span.fraction(centre) * pixels);
    const auto count = static_cast<Index>(places.size());
    const auto after = [&](double place) {
        return std::lower_bound(places.begin(), places.end(), place) - places.begin();
    };
    const double overhang =
        count > 1 ? 0.5 + 0.55 * std::max(places[1] - places[0], places.back() - places.end()[-2]) : infinity;
    std::vector<CellRange> ranges;
    for (int pixel = 0; pixel < pixels; ++pixel) {
        const double middle = pixel + 0.5;
        CellRange cells{std::max<Index>(after(middle) - 1, 0), std::min(after(middle), count - 1)};
        cells.weight =
            cells.last > cells.first ? (middle - places[cells.first]) / (places[cells.last] - places[cells.first]) : 0;
        if (after(pixel + 1) - after(pixel) > 1)
            cells = {after(pixel), after(pixel + 1) - 1, 0, true};
        else if (!smooth)
            cells.first = cells.last = cells.weight < 0.5 ? cells.first : cells.last;
        cells.isOutside = middle < places.front() - overhang || middle > places.back() + overhang;
        ranges.push_back(cells);
    }
    return ranges;
}

template <class Value>
double valueOver(const CellRange& cells, const Value& value) {
    if (!cells.isPeak)
        return cells.first == cells.last ? value(cells.first)
                                         : (1 - cells.weight) * value(cells.first) + cells.weight * value(cells.last);
    double peak = 0;
    for (Index k = cells.first; k <= cells.last; ++k)
        peak = std::abs(value(k)) > std::abs(peak) ? value(k) : peak;
    return peak;
}

/// The colours of a bar at even places, since blending each pixel's own takes longer than a frame.
class ColourTable {
public:
    ColourTable(const Theme& theme, const ColourBar& bar) : bar_(bar) {
        for (std::size_t k = 0; k < levels; ++k)
            colours_[k] = theme.colour(bar, valueOn(bar, (static_cast<double>(k) + 0.5) / levels));
    }

    [[nodiscard]] QRgb operator()(double value) const {
        const double level = placeOn(bar_, value) * levels;
        return std::isnan(level) ? 0 : colours_[static_cast<std::size_t>(std::clamp(level, 0.0, levels - 1.0))];
    }

private:
    /// Neighbours differ by at most one in a channel. It is even, so that a jump at the middle stays there.
    static constexpr std::size_t levels = 2048;
    const ColourBar& bar_;
    std::array<QRgb, levels> colours_{};
};

class LayerPainter {
public:
    LayerPainter(const Canvas& canvas, const Figure& figure, const Projection& projection)
        : canvas_(canvas), figure_(figure), projection_(projection), area_(projection.area), labels_(canvas, area_) {}

    void paint(std::size_t index) {
        drawn_.push_back({index});
        std::visit([this](const auto& shape) { add(shape); }, figure_.layers[index].shape);
        Drawn& drawn = drawn_.back();
        canvas_.fill(drawn.fills, pen());
        canvas_.stroke(drawn.lines, pen());
        markIfPoint(drawn);
        if (const std::optional<Caption>& caption = figure_.layers[index].caption)
            labels_.addCaption(*caption, pen(), drawn);
    }

    /// Labels that hold still do not dodge the lines.
    std::vector<Drawn> finish(const QRectF& legend, bool holdsStill) {
        labels_.paint(figure_, holdsStill ? std::vector<Drawn>{} : drawn_, {legend});
        return std::move(drawn_);
    }

private:
    [[nodiscard]] const Pen& pen() const { return figure_.layers[drawn_.back().layer].pen; }

    /// A closed shape that is smaller than a marker, such as the field of values of one equation, would not be seen.
    void markIfPoint(Drawn& drawn) const {
        const auto* shape = std::get_if<Lines>(&figure_.layers[drawn.layer].shape);
        if (shape == nullptr || shape->lines.size() != 1 || shape->lines[0].size() < 2 ||
            shape->lines[0].front() != shape->lines[0].back())
            return;
        const QPointF at = projection_.toPage(shape->lines[0].front());
        const double r = canvas_.markerRadius();
        const auto isNear = [&](Complex point) { return QLineF(at, projection_.toPage(point)).length() < r; };
        if (!area_.contains(at) || !std::ranges::all_of(shape->lines[0], isNear))
            return;
        drawn.lines = {circleNear(at, 1.3 * r, area_)};
        Pen solid = pen();
        solid.fill = 0.6;
        canvas_.fill(drawn.lines, solid);
        canvas_.stroke(drawn.lines, solid);
    }

    void add(const QPolygonF& outline) {
        for (const QPolygonF& piece : clippedLine(outline, area_))
            drawn_.back().lines.push_back(simplified(piece));
        if (pen().fill > 0)
            drawn_.back().fills.push_back(simplified(clippedPolygon(outline, area_)));
    }

    void add(const Lines& shape) {
        for (const Polyline& line : shape.lines) {
            QPolygonF points;
            points.reserve(static_cast<qsizetype>(line.size()));
            for (const Complex point : line)
                points << projection_.toPage(point);
            add(points);
        }
    }

    void add(const Circle& shape) {
        const QPointF centre = projection_.toPage(0);
        for (const double radius : {shape.radius, shape.inner})
            if (radius > 0)
                add(circleNear(centre, projection_.toPage(radius).x() - centre.x(), area_));
    }

    void add(const Points& shape) {
        std::set<std::pair<long, long>> used; // markers that all but coincide are drawn once
        for (std::size_t k = 0; k < shape.points.size(); ++k) {
            const QPointF at = projection_.toPage(shape.points[k]);
            if (std::isnan(at.x() + at.y()) || !area_.adjusted(-0.5, -0.5, 0.5, 0.5).contains(at) ||
                !used.emplace(std::lround(at.x()), std::lround(at.y())).second)
                continue;
            drawn_.back().markers << at;
            if (k < shape.labels.size())
                labels_.addAtMarker(shape.labels[k], pen(), at);
        }
        canvas_.mark(drawn_.back().markers, shape.marker, pen());
    }

    void add(const Guide& shape) {
        const bool vertical = shape.direction == Guide::Direction::Vertical;
        const QPointF at = projection_.toPage({shape.at, shape.at});
        const QLineF line = vertical ? QLineF(at.x(), area_.bottom(), at.x(), area_.top())
                                     : QLineF(area_.right(), at.y(), area_.left(), at.y());
        add(QPolygonF{line.p1(), line.p2()});
        if (!shape.label.empty() && !drawn_.back().lines.empty())
            labels_.addAlongGuide(shape.label, pen(), line, vertical);
    }

    void add(const Cells& shape) {
        QImage image((area_.size() * canvas_.density).toSize().expandedTo({1, 1}), QImage::Format_ARGB32);
        const std::vector<CellRange> columns = cellRangesOf(shape.x, projection_.x, image.width(), shape.smooth);
        const std::vector<CellRange> rows = cellRangesOf(shape.y, projection_.y, image.height(), shape.smooth);
        const ColourTable colourOf(canvas_.theme, *figure_.colourBar);
        for (int i = 0; i < image.height(); ++i) {
            const Vector<double> row = Vector<double>::NullaryExpr(shape.values.cols(), [&](Index j) {
                return valueOver(rows[i], [&](Index k) { return shape.values(k, j); });
            });
            auto* pixel = reinterpret_cast<QRgb*>(image.scanLine(image.height() - 1 - i));
            for (const CellRange& column : columns)
                *pixel++ = column.isOutside || rows[i].isOutside ? 0 : colourOf(valueOver(column, row));
        }
        canvas_.painter.drawImage(area_, image);
        drawn_.back().fills.emplace_back(area_);
    }

    const Canvas& canvas_;
    const Figure& figure_;
    const Projection& projection_;
    QRectF area_;
    std::vector<Drawn> drawn_;
    Labels labels_;
};

} // namespace

std::vector<Drawn> paintLayers(const Canvas& canvas, const Figure& figure, const Framing& framing,
                               const Projection& projection, const QRectF& legend) {
    LayerPainter painter(canvas, figure, projection);
    for (std::size_t index = 0; index < figure.layers.size(); ++index)
        if (!framing.hidden.contains(figure.layers[index].id))
            painter.paint(index);
    return painter.finish(legend, framing.holdsStill);
}

double valueAt(const Cells& cells, Complex point) {
    const auto nearest = [](const std::vector<double>& centres, double at) {
        return std::min_element(centres.begin(), centres.end(),
                                [&](double a, double b) { return std::abs(a - at) < std::abs(b - at); }) -
               centres.begin();
    };
    return cells.values(nearest(cells.y, point.imag()), nearest(cells.x, point.real()));
}

} // namespace stabscope::ui
