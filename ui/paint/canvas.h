#pragma once

#include "ui/paint/lettering.h"
#include "ui/paint/theme.h"

namespace stabscope::ui {

enum class Medium {
    Screen, ///< speed counts
    Image,
    Vector,
};

/// A painter with the theme, and the ways of drawing that suit its medium.
struct Canvas {
    QPainter& painter;
    Theme theme;
    Medium medium = Medium::Screen;
    double density = 1; ///< pixels in a unit of length, for the parts that are images

    [[nodiscard]] Lettering lettering(double scale = 1, Ink ink = Ink::Plain) const {
        return {scale * theme.fontSize, theme.colour(ink), false, theme.font};
    }
    [[nodiscard]] QPen hairline(const QColor& colour) const {
        return {colour, 0.8 * theme.lineScale, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin};
    }

    void stroke(const std::vector<QPolygonF>& lines, const Pen& pen) const;
    void fill(const std::vector<QPolygonF>& polygons, const Pen& pen) const;
    void mark(const QPolygonF& centres, Marker marker, const Pen& pen) const;
    [[nodiscard]] double markerRadius() const { return 0.3 * theme.fontSize; }
};

} // namespace stabscope::ui
