#pragma once

#include "ui/plot/canvas.h"
#include "ui/scene/scene.h"

namespace stabscope::ui {

struct LegendEntry {
    std::size_t layer = 0;
    QRectF box;
};

/// A figure's legend, in as many columns as fit. It goes below the axes, where it can cover no data.
class Legend {
public:
    Legend(const Canvas& canvas, const Figure& figure, const Framing& framing, double room);

    [[nodiscard]] QSizeF size() const { return size_; }
    std::vector<LegendEntry> paint(QPointF topLeft) const;

private:
    [[nodiscard]] double entryWidth(std::size_t layer) const;

    const Canvas& canvas_;
    const Figure& figure_;
    const Framing& framing_;
    Lettering lettering_;
    std::vector<LegendEntry> entries_;
    QSizeF size_{0, 0};
};

} // namespace stabscope::ui
