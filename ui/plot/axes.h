#pragma once

#include "ui/paint/canvas.h"
#include "ui/plot/chart_frame.h"
#include "ui/plot/projection.h"

namespace stabscope::ui {

/// Around a whole figure, in multiples of the font's size.
constexpr double outerMargin = 0.5;

/// Paints the frame, the ticks, the axes' labels and any colour bar within `room`. What had to give way goes into
/// `notes`.
Projection paintAxes(const Canvas& canvas, ChartFrame& frame, QRectF room, const Figure& figure, const Framing& framing,
                     std::vector<std::string>& notes);

} // namespace stabscope::ui
