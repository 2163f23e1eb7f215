#pragma once

#include "ui/paint/canvas.h"
#include "ui/plot/projection.h"

namespace stabscope::ui {

/// The figure's cells as a shaded surface inside `room`, with three labelled axes. Only the surface is an image.
void paintSurface(const Canvas& canvas, const Figure& figure, const Framing& framing, const QRectF& room);

} // namespace stabscope::ui
