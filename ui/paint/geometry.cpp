#include "ui/paint/geometry.h"

#include "core/support/numbers.h"

#include <QLineF>
#include <QRectF>

#include <algorithm>
#include <array>

namespace stabscope::ui {
namespace {

/// In 1/96 inch: half a dot of a 1200 dpi printer.
constexpr double invisible = 0.04;

/// How far a point lies inside each of the four sides.
std::array<double, 4> depths(QPointF point, const QRectF& area) {
    return {point.x() - area.left(), area.right() - point.x(), point.y() - area.top(), area.bottom() - point.y()};
}

} // namespace

// Liang and Barsky.
std::optional<QLineF> clipped(QLineF segment, const QRectF& area) {
    if (std::isnan(segment.dx() + segment.dy()))
        return std::nullopt;
    const std::array start = depths(segment.p1(), area);
    const std::array end = depths(segment.p2(), area);
    double enter = 0;
    double leave = 1;
    for (std::size_t side = 0; side < start.size(); ++side) {
        if (start[side] < 0 && end[side] < 0)
            return std::nullopt;
        if (start[side] < 0)
            enter = std::max(enter, start[side] / (start[side] - end[side]));
        if (end[side] < 0)
            leave = std::min(leave, start[side] / (start[side] - end[side]));
    }
    if (enter > leave)
        return std::nullopt;
    return QLineF(enter == 0 ? segment.p1() : segment.pointAt(enter),
                  leave == 1 ? segment.p2() : segment.pointAt(leave));
}

std::vector<QPolygonF> clippedLine(const QPolygonF& line, const QRectF& area) {
    std::vector<QPolygonF> pieces;
    bool continues = false;
    for (qsizetype k = 1; k < line.size(); ++k) {
        const std::optional<QLineF> inside = clipped({line[k - 1], line[k]}, area);
        if (inside && !continues)
            pieces.push_back(QList<QPointF>{inside->p1()});
        if (inside)
            pieces.back() << inside->p2();
        continues = inside && inside->p2() == line[k];
    }
    return pieces;
}

// Sutherland and Hodgman.
QPolygonF clippedPolygon(QPolygonF polygon, const QRectF& area) {
    for (std::size_t side = 0; side < 4; ++side) {
        QPolygonF kept;
        for (qsizetype k = 0; k < polygon.size(); ++k) {
            const QLineF edge(polygon.at(k), polygon.at((k + 1) % polygon.size()));
            const double start = depths(edge.p1(), area)[side];
            const double end = depths(edge.p2(), area)[side];
            if (start >= 0)
                kept << edge.p1();
            if (start * end < 0)
                kept << edge.pointAt(start / (start - end));
        }
        polygon = std::move(kept);
    }
    return polygon;
}

QPointF nearestOn(QLineF segment, QPointF point) {
    const QPointF along = segment.p2() - segment.p1();
    const double length = QPointF::dotProduct(along, along);
    return segment.pointAt(length > 0 ? std::clamp(QPointF::dotProduct(point - segment.p1(), along) / length, 0.0, 1.0)
                                      : 0);
}

// Douglas and Peucker, on stretches short enough that its worst case cannot matter.
QPolygonF simplified(const QPolygonF& line) {
    constexpr qsizetype longestStretch = 64;
    const auto rounded = [](QPointF p) { return QPointF(std::round(100 * p.x()), std::round(100 * p.y())) / 100; };
    if (line.empty())
        return line;
    QPolygonF kept{rounded(line.front())};
    std::vector<qsizetype> ends;
    for (qsizetype start = 0; start + 1 < line.size();) {
        if (ends.empty())
            ends.push_back(std::min(start + longestStretch, line.size() - 1));
        std::pair<double, qsizetype> worst{invisible * invisible, 0};
        for (qsizetype k = start + 1; k < ends.back(); ++k) {
            const QPointF offset = line[k] - nearestOn({line[start], line[ends.back()]}, line[k]);
            worst = std::max(worst, {QPointF::dotProduct(offset, offset), k});
        }
        if (worst.second > 0) {
            ends.push_back(worst.second);
        } else {
            start = ends.back();
            ends.pop_back();
            kept << rounded(line[start]);
        }
    }
    return kept;
}

QPolygonF circleNear(QPointF centre, double radius, const QRectF& area) {
    // The angles under which the area is seen from the centre get the fine chords.
    const Complex towards(area.center().x() - centre.x(), area.center().y() - centre.y());
    const double reach = std::hypot(area.width(), area.height()) / 2;
    const double half = std::abs(towards) > reach ? std::asin(reach / std::abs(towards)) : pi;
    const double chord = std::sqrt(4 * invisible / std::max(radius, 1.0));
    std::vector<double> angles = linearGrid(-half, half, 9 + static_cast<int>(std::min(2 * half / chord, 2000.0)));
    if (half < pi)
        for (const double angle : linearGrid(half, 2 * pi - half, 17))
            angles.push_back(angle);
    QPolygonF points;
    for (const double angle : angles) {
        const Complex offset = std::polar(radius, std::arg(towards) + angle);
        points << centre + QPointF(offset.real(), offset.imag());
    }
    return points;
}

} // namespace stabscope::ui
