#include "ui/paint/canvas.h"

#include <QPainterPath>

namespace stabscope::ui {
namespace {

/// Qt's rasteriser takes time that grows faster than a wide line's length, so such lines go in pieces.
constexpr qsizetype pieceLength = 32;
/// Lines longer than this in total form a solid mass, for which a line of one pixel, ten times as fast, looks the same.
constexpr double crowdedLength = 30'000;
/// Up to this many pixels wide, pieces meet without a visible gap, and a round corner looks like a cut one.
constexpr double thinLine = 2.5;

double lengthOf(const std::vector<QPolygonF>& lines) {
    double sum = 0;
    for (const QPolygonF& line : lines)
        for (qsizetype k = 1; k < line.size(); ++k)
            sum += (line[k] - line[k - 1]).manhattanLength();
    return sum;
}

/// The parts of the lines x + slant y = k spacing that lie in the polygons. Qt's SVG has no patterns and no clipping.
QList<QLineF> hatchesOf(const std::vector<QPolygonF>& polygons, double slant, double spacing) {
    std::map<long, std::vector<double>> heights;
    for (const QPolygonF& polygon : polygons)
        for (qsizetype i = 0; i < polygon.size(); ++i) {
            const QPointF a = polygon[i];
            const QPointF b = polygon[(i + 1) % polygon.size()];
            const double from = (a.x() + slant * a.y()) / spacing;
            const double to = (b.x() + slant * b.y()) / spacing;
            for (long k = std::lround(std::ceil(std::min(from, to))); static_cast<double>(k) < std::max(from, to); ++k)
                heights[k].push_back(std::lerp(a.y(), b.y(), (static_cast<double>(k) - from) / (to - from)));
        }
    QList<QLineF> lines;
    for (auto& [k, ys] : heights) {
        std::ranges::sort(ys);
        const double x = static_cast<double>(k) * spacing;
        for (std::size_t i = 0; i + 1 < ys.size(); i += 2)
            lines << QLineF(x - slant * ys[i], ys[i], x - slant * ys[i + 1], ys[i + 1]);
    }
    return lines;
}

} // namespace

void Canvas::stroke(const std::vector<QPolygonF>& lines, const Pen& pen) const {
    if (pen.width == 0)
        return;
    QPen line = theme.stroke(pen);
    if (medium == Medium::Screen && lengthOf(lines) > crowdedLength)
        line.setWidthF(std::min(line.widthF(), 1 / density));
    const bool inPieces = medium != Medium::Vector && line.style() == Qt::SolidLine && line.widthF() * density > 1;
    if (inPieces && line.widthF() * density > thinLine)
        line.setCapStyle(Qt::RoundCap);
    else if (medium == Medium::Screen && line.widthF() * density <= thinLine)
        line.setJoinStyle(Qt::BevelJoin);
    painter.setPen(line);
    painter.setBrush(Qt::NoBrush);
    for (const QPolygonF& points : lines) {
        const qsizetype stride = inPieces ? pieceLength : points.size();
        for (qsizetype first = 0; first + 1 < points.size(); first += stride)
            painter.drawPolyline(points.constData() + first,
                                 static_cast<int>(std::min(stride + 1, points.size() - first)));
    }
}

void Canvas::fill(const std::vector<QPolygonF>& polygons, const Pen& pen) const {
    if (pen.hatch != Hatch::None && theme.colours == Theme::Colours::Greyscale) {
        const double spacing = 0.36 * theme.fontSize;
        painter.setPen(QPen(theme.colour(Ink::Plain), 0.7 * theme.lineScale, Qt::SolidLine, Qt::FlatCap));
        return painter.drawLines(hatchesOf(polygons, 1, spacing) +
                                 (pen.hatch == Hatch::Crossed ? hatchesOf(polygons, -1, spacing) : QList<QLineF>{}));
    }
    QPainterPath path;
    for (const QPolygonF& polygon : polygons) {
        path.addPolygon(polygon);
        path.closeSubpath();
    }
    if (!path.isEmpty())
        painter.fillPath(path, theme.fill(pen));
}

void Canvas::mark(const QPolygonF& centres, Marker marker, const Pen& pen) const {
    const double r = markerRadius();
    const QColor colour = theme.colour(pen);
    const bool outlined = marker == Marker::Cross || marker == Marker::Ring;
    painter.setPen(outlined ? QPen(colour, pen.width * theme.lineScale) : QPen(Qt::NoPen));
    painter.setBrush(marker == Marker::Cross ? QBrush() : QBrush(outlined ? theme.ground() : colour));
    for (const QPointF at : centres) {
        if (marker == Marker::Cross) {
            const QPointF rising(0.8 * r, -0.8 * r);
            const QPointF falling(0.8 * r, 0.8 * r);
            painter.drawLines(QList<QLineF>{{at - rising, at + rising}, {at - falling, at + falling}});
        } else if (marker == Marker::Diamond) {
            painter.drawPolygon(QPolygonF{at + QPointF(1.2 * r, 0), at + QPointF(0, 1.2 * r), at - QPointF(1.2 * r, 0),
                                          at - QPointF(0, 1.2 * r)});
        } else {
            const double size = marker == Marker::Ring ? 1.2 * r : 0.75 * r;
            painter.drawEllipse(at, size, size);
        }
    }
}

} // namespace stabscope::ui
