#include "ui/plot/layers.h"

#include "ui/plot/geometry.h"

#include <algorithm>
#include <set>

namespace stabscope::ui {
namespace {

/// A label with the places that it could go, best first.
struct Label {
    Text text;
    Lettering lettering;
    std::vector<QRectF> places;
};

/// The cells under one row or column of pixels: two to interpolate between, or several to take the peak of.
struct Cover {
    Index first = 0;
    Index last = 0;
    double weight = 0; ///< of the last, when interpolating
    bool isPeak = false;
    bool isOutside = false;
};

std::vector<Cover> coversOf(const std::vector<double>& centres, const Span& span, int pixels, bool smooth) {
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
    std::vector<Cover> covers;
    for (int pixel = 0; pixel < pixels; ++pixel) {
        const double middle = pixel + 0.5;
        Cover cover{std::max<Index>(after(middle) - 1, 0), std::min(after(middle), count - 1)};
        cover.weight =
            cover.last > cover.first ? (middle - places[cover.first]) / (places[cover.last] - places[cover.first]) : 0;
        if (after(pixel + 1) - after(pixel) > 1)
            cover = {after(pixel), after(pixel + 1) - 1, 0, true};
        else if (!smooth)
            cover.first = cover.last = cover.weight < 0.5 ? cover.first : cover.last;
        cover.isOutside = middle < places.front() - overhang || middle > places.back() + overhang;
        covers.push_back(cover);
    }
    return covers;
}

template <class Value>
double covered(const Cover& cover, const Value& value) {
    if (!cover.isPeak)
        return cover.first == cover.last ? value(cover.first)
                                         : (1 - cover.weight) * value(cover.first) + cover.weight * value(cover.last);
    double peak = 0;
    for (Index k = cover.first; k <= cover.last; ++k)
        peak = std::abs(value(k)) > std::abs(peak) ? value(k) : peak;
    return peak;
}

class LayerPainter {
public:
    LayerPainter(const Canvas& canvas, const Figure& figure, const Projection& projection)
        : canvas_(canvas), figure_(figure), projection_(projection), area_(projection.area) {}

    void paint(std::size_t index) {
        drawn_.push_back({index});
        std::visit([this](const auto& shape) { add(shape); }, figure_.layers[index].shape);
        canvas_.fill(drawn_.back().fills, pen());
        canvas_.stroke(drawn_.back().lines, pen());
    }

    std::vector<Drawn> finish() {
        std::vector<QRectF> taken;
        for (const Label& label : labels_) {
            const auto best =
                std::min_element(label.places.begin(), label.places.end(),
                                 [&](const QRectF& a, const QRectF& b) { return cost(a, taken) < cost(b, taken); });
            taken.push_back(*best);
            label.lettering.draw(canvas_.painter, label.text, best->topLeft(), Qt::AlignLeft);
        }
        return std::move(drawn_);
    }

private:
    [[nodiscard]] const Pen& pen() const { return figure_.layers[drawn_.back().layer].pen; }
    [[nodiscard]] Lettering labelLettering() const { return canvas_.lettering(0.92, pen().ink); }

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
        const double gap = 1.6 * canvas_.markerRadius();
        for (std::size_t k = 0; k < shape.points.size(); ++k) {
            const QPointF at = projection_.toPage(shape.points[k]);
            if (std::isnan(at.x() + at.y()) || !area_.adjusted(-0.5, -0.5, 0.5, 0.5).contains(at) ||
                !used.emplace(std::lround(at.x()), std::lround(at.y())).second)
                continue;
            drawn_.back().markers << at;
            if (k >= shape.labels.size())
                continue;
            Label& label = labels_.emplace_back(Label{shape.labels[k], labelLettering()});
            for (const double distance : {gap / 2, 2 * gap, 4 * gap})
                for (const int side : {1, -1})
                    for (const int up : {1, -1})
                        label.places.push_back(label.lettering.box(label.text, at + QPointF(side * gap, -up * distance),
                                                                   (side > 0 ? Qt::AlignLeft : Qt::AlignRight) |
                                                                       (up > 0 ? Qt::AlignBottom : Qt::AlignTop)));
        }
        canvas_.mark(drawn_.back().markers, shape.marker, pen());
    }

    void add(const Guide& shape) {
        const bool vertical = shape.direction == Guide::Direction::Vertical;
        const QPointF at = projection_.toPage({shape.at, shape.at});
        const QLineF line = vertical ? QLineF(at.x(), area_.bottom(), at.x(), area_.top())
                                     : QLineF(area_.right(), at.y(), area_.left(), at.y());
        add(QPolygonF{line.p1(), line.p2()});
        if (shape.label.empty() || drawn_.back().lines.empty())
            return;
        Label& label = labels_.emplace_back(Label{shape.label, labelLettering()});
        const double gap = 0.3 * canvas_.theme.fontSize;
        for (const double along : {0.02, 0.98, 0.35, 0.65}) {
            const QPointF anchor = line.pointAt(along);
            for (const int side : {1, -1})
                label.places.push_back(vertical
                                           ? label.lettering.box(label.text, anchor + QPointF(side * gap, 0),
                                                                 (side > 0 ? Qt::AlignLeft : Qt::AlignRight) |
                                                                     (along < 0.5 ? Qt::AlignBottom : Qt::AlignTop))
                                           : label.lettering.box(label.text, anchor - QPointF(0, side * gap / 2),
                                                                 (along < 0.5 ? Qt::AlignRight : Qt::AlignLeft) |
                                                                     (side > 0 ? Qt::AlignBottom : Qt::AlignTop)));
        }
    }

    void add(const Cells& shape) {
        QImage image((area_.size() * canvas_.density).toSize().expandedTo({1, 1}), QImage::Format_ARGB32);
        const std::vector<Cover> columns = coversOf(shape.x, projection_.x, image.width(), shape.smooth);
        const std::vector<Cover> rows = coversOf(shape.y, projection_.y, image.height(), shape.smooth);
        for (int i = 0; i < image.height(); ++i) {
            const Vector<double> row = Vector<double>::NullaryExpr(shape.values.cols(), [&](Index j) {
                return covered(rows[i], [&](Index k) { return shape.values(k, j); });
            });
            auto* pixel = reinterpret_cast<QRgb*>(image.scanLine(image.height() - 1 - i));
            for (const Cover& column : columns)
                *pixel++ = column.isOutside || rows[i].isOutside
                               ? 0
                               : canvas_.theme.colour(*figure_.colourBar, covered(column, row));
        }
        canvas_.painter.drawImage(area_, image);
        drawn_.back().fills.emplace_back(area_);
    }

    /// Leaving the plot is worst, then covering a label or a marker, then crossing lines.
    [[nodiscard]] double cost(const QRectF& box, const std::vector<QRectF>& taken) const {
        double sum = area_.contains(box) ? 0 : 1e6;
        for (const QRectF& other : taken)
            sum += other.intersects(box) ? 1e4 : 0;
        const double r = canvas_.markerRadius();
        for (const Drawn& layer : drawn_) {
            for (const QPointF marker : layer.markers)
                sum += box.adjusted(-r, -r, r, r).contains(marker) ? 1e2 : 0;
            for (const QPolygonF& line : layer.lines)
                sum += clippedLine(line, box.adjusted(-r, -r, r, r)).empty() ? 0 : 1;
        }
        return sum;
    }

    const Canvas& canvas_;
    const Figure& figure_;
    const Projection& projection_;
    QRectF area_;
    std::vector<Drawn> drawn_;
    std::vector<Label> labels_;
};

} // namespace

std::vector<Drawn> paintLayers(const Canvas& canvas, const Figure& figure, const Framing& framing,
                               const Projection& projection) {
    LayerPainter painter(canvas, figure, projection);
    for (std::size_t index = 0; index < figure.layers.size(); ++index)
        if (!framing.hidden.contains(figure.layers[index].id))
            painter.paint(index);
    return painter.finish();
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
