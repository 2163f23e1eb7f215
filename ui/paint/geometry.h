#pragma once

#include <QPolygonF>

#include <optional>
#include <vector>

/// Shapes on the page. They are cut to the plot here because QSvgGenerator ignores clipping, and because dashing a
/// line that runs far outside the view takes seconds.
namespace stabscope::ui {

/// The part of the segment inside the rectangle.
[[nodiscard]] std::optional<QLineF> clipped(QLineF segment, const QRectF& area);
/// The pieces of a line inside the rectangle. A NaN point breaks the line.
[[nodiscard]] std::vector<QPolygonF> clippedLine(const QPolygonF& line, const QRectF& area);
/// The part of a polygon inside the rectangle, for filling.
[[nodiscard]] QPolygonF clippedPolygon(QPolygonF polygon, const QRectF& area);

/// Without the points that make no visible difference, and rounded to keep vector files small.
[[nodiscard]] QPolygonF simplified(const QPolygonF& line);

/// A closed polygon that is indistinguishable from the circle inside `area`.
[[nodiscard]] QPolygonF circleNear(QPointF centre, double radius, const QRectF& area);

[[nodiscard]] QPointF nearestOn(QLineF segment, QPointF point);

} // namespace stabscope::ui
