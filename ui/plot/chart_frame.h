#pragma once

#include "ui/paint/theme.h"

#include <QPainter>

#include <memory>

class QCategoryAxis;
class QChart;
class QGraphicsScene;

namespace stabscope::ui {

/// A plot's axes, tick marks and grid, drawn by Qt Charts. This is the only class that knows that library.
class ChartFrame {
public:
    ChartFrame();
    ~ChartFrame();

    /// The ticks are fractions of each axis. They are computed elsewhere, since the library's own print zero as
    /// -2.8e-17, and so are their labels, which it would take for HTML.
    void paint(QPainter& painter, const QRectF& area, const QList<double>& xTicks, const QList<double>& yTicks,
               const Theme& theme);

    /// How far tick marks reach out of the area.
    [[nodiscard]] static double tickLength(const Theme& theme);

private:
    std::unique_ptr<QGraphicsScene> scene_;
    QChart* chart_;
    std::array<QCategoryAxis*, 2> axes_{};
    std::array<QList<double>, 2> ticks_;
};

} // namespace stabscope::ui
