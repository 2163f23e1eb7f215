#include "ui/pages/plot_view.h"

#include "ui/controls/appearance.h"
#include "ui/pages/hover.h"

#include <QMouseEvent>
#include <QPainterPath>
#include <QToolTip>

namespace stabscope::ui {
namespace {

constexpr double zoomPerNotch = 1.25;
constexpr double degreesPerPixel = 0.4;
/// A press that moves less than this is a click.
constexpr double clickSlop = 4;
/// Turns of the wheel closer together than this are one step to undo.
constexpr int wheelRestMs = 400;
/// Large text shrinks in a view that is fewer lines high or wide than this, or it would leave no room for the plot.
constexpr double fewestLines = 22;

QPointF directionOf(int key) {
    return {key == Qt::Key_Right  ? 1.0
            : key == Qt::Key_Left ? -1.0
                                  : 0.0,
            key == Qt::Key_Down ? 1.0
            : key == Qt::Key_Up ? -1.0
                                : 0.0};
}

} // namespace

PlotView::PlotView() {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumSize(160, 120);
    wheelRest_.setSingleShot(true);
    connect(&wheelRest_, &QTimer::timeout, this, &PlotView::gestureEnded);
}

void PlotView::invalidate() {
    dirty_ = true;
    update();
}

void PlotView::setFigure(Figure figure) {
    figure_ = std::move(figure);
    picture_.drawn.clear();
    picture_.legend.clear();
    setAccessibleDescription(qt(figure_.title.flat() + ". " + figure_.remark));
    invalidate();
}

bool PlotView::setFraming(const Framing& framing) {
    if (std::exchange(framing_, framing) == framing)
        return false;
    invalidate();
    return true;
}

void PlotView::setHeld(bool held) {
    if (held && !held_ && !figure_.layers.empty()) {
        held_ = spansOf(figure_, framing_);
    } else if (!held && held_) {
        held_.reset();
        invalidate();
    }
}

void PlotView::setStale(bool stale) {
    if (std::exchange(stale_, stale) != stale)
        update();
}

void PlotView::setTitleInset(double inset) {
    if (std::exchange(titleInset_, inset) != inset)
        invalidate();
}

void PlotView::setLit(const std::set<std::string>& layers) {
    if (std::exchange(lit_, layers) != layers)
        update();
}

void PlotView::paintGlow(QPainter& painter) const {
    const Theme theme = themeOf(*this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setClipRect(picture_.projection->area);
    for (const Drawn& drawn : picture_.drawn) {
        const Layer& layer = figure_.layers[drawn.layer];
        if (!lit_.contains(layer.id))
            continue;
        QColor glow = theme.colour(layer.pen);
        glow.setAlphaF(0.35F);
        QPainterPath path;
        for (const QPolygonF& line : drawn.lines)
            path.addPolygon(line);
        painter.strokePath(path, QPen(glow, 0.8 * theme.fontSize, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.setPen(QPen(glow, 1.7 * theme.fontSize, Qt::SolidLine, Qt::RoundCap));
        painter.drawPoints(drawn.markers);
    }
    painter.setClipping(false);
}

void PlotView::render() {
    Theme theme = themeOf(*this);
    theme.fontSize =
        std::min(theme.fontSize, std::max<double>(minorFontSize(), std::min(width(), height()) / fewestLines));
    const double density = devicePixelRatioF();
    if (image_.size() != size() * density)
        image_ = QImage(size() * density, QImage::Format_RGB32);
    image_.fill(theme.ground());
    Framing framing = framing_;
    if (held_ && !framing.x && held_->first.scale == figure_.x.scale)
        framing.x = held_->first.range;
    if (held_ && !framing.y && held_->second.scale == figure_.y.scale)
        framing.y = held_->second.range;
    QPainter painter(&image_);
    painter.scale(density, density);
    picture_ = renderer_.paint({painter, theme, Medium::Screen, density}, size(), figure_, framing,
                               {.heading = false, .titleInset = titleInset_});
    dirty_ = false;
}

void PlotView::paintEvent(QPaintEvent*) {
    const bool fresh = dirty_ || image_.size() != size() * devicePixelRatioF();
    if (fresh)
        render();
    QPainter painter(this);
    painter.drawImage(rect(), image_);
    if (!lit_.empty() && picture_.projection)
        paintGlow(painter);
    if (stale_) {
        QColor veil = themeOf(*this).ground();
        veil.setAlphaF(0.72F);
        painter.fillRect(rect(), veil);
    }
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(palette().color(QPalette::Highlight));
        painter.drawRect(rect().adjusted(0, 0, -1, -1));
    }
    if (fresh)
        emit drawn();
}

std::optional<Projection> PlotView::projection() {
    if (dirty_) {
        render();
        update();
    }
    return picture_.projection;
}

bool PlotView::event(QEvent* event) {
    switch (event->type()) {
    case QEvent::PaletteChange:
    case QEvent::FontChange: invalidate(); break;
    case QEvent::Leave: emit pointed({}); break;
    case QEvent::Hide: endDrag(); break;
    case QEvent::ToolTip: {
        const auto* help = static_cast<QHelpEvent*>(event);
        QToolTip::showText(help->globalPos(), tooltipAt(figure_, picture_, help->pos()), this,
                           QRect(help->pos() - QPoint(4, 4), QSize(9, 9)));
        return true;
    }
    default: break;
    }
    return QWidget::event(event);
}

void PlotView::requestReset() {
    emit framingRequested(framing_.withRanges({}, {}));
    if (figure_.camera)
        emit cameraRequested({Choices{}.azimuth, Choices{}.elevation});
}

void PlotView::requestToggle(const std::string& layer) {
    Framing framing = framing_;
    if (framing.hidden.erase(layer) == 0)
        framing.hidden.insert(layer);
    emit framingRequested(framing);
}

void PlotView::zoom(double factor, QPointF about) {
    const std::optional<Projection> now = projection();
    if (!now)
        return;
    const auto scaled = [&](const Span& span, double fixed) {
        return span.part(fixed - fixed / factor, fixed + (1 - fixed) / factor);
    };
    const Interval x = scaled(now->x, (about.x() - now->area.left()) / now->area.width());
    const Interval y = scaled(now->y, (now->area.bottom() - about.y()) / now->area.height());
    if (x != now->x.range && y != now->y.range) // otherwise one axis is at its limit
        emit framingRequested(framing_.withRanges(x, y));
}

void PlotView::pan(const Projection& from, QPointF by) {
    const double across = -by.x() / from.area.width();
    const double up = by.y() / from.area.height();
    emit framingRequested(framing_.withRanges(from.x.part(across, 1 + across), from.y.part(up, 1 + up)));
}

void PlotView::turn(Camera from, QPointF by) {
    emit cameraRequested({std::round(std::remainder(from.azimuth - degreesPerPixel * by.x(), 360)),
                          std::round(from.elevation + degreesPerPixel * by.y())});
}

void PlotView::wheelEvent(QWheelEvent* event) {
    if (!wheelRest_.isActive())
        emit gestureBegan();
    wheelRest_.start(wheelRestMs);
    zoom(std::pow(zoomPerNotch, event->angleDelta().y() / 120.0), event->position());
}

void PlotView::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    endDrag();
    const std::optional<Projection> now = projection();
    const std::optional<Hit> hit = hitAt(picture_, event->position());
    drag_ = Drag{event->position(), now, figure_.camera, hit && figure_.layers[hit->layer].id == "probe"};
}

void PlotView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF at = event->position();
    const bool inPlot = picture_.projection && picture_.projection->area.contains(at);
    emit pointed(inPlot           ? coordinatesAt(figure_, *picture_.projection, at)
                 : figure_.camera ? "Drag to turn the surface"
                                  : "");
    setCursor(legendEntryAt(picture_, at) ? Qt::PointingHandCursor : inPlot ? Qt::CrossCursor : Qt::ArrowCursor);
    if (!drag_ || (!drag_->moved && (at - drag_->start).manhattanLength() < clickSlop))
        return;
    if (!std::exchange(drag_->moved, true))
        emit gestureBegan();
    const Drag drag = *drag_;
    if (drag.holdsProbe)
        emit picked(drag.projection->toData(at));
    else if (drag.camera)
        turn(*drag.camera, at - drag.start);
    else if (drag.projection)
        pan(*drag.projection, at - drag.start);
}

void PlotView::endDrag() {
    if (const std::optional<Drag> drag = std::exchange(drag_, std::nullopt); drag && drag->moved)
        emit gestureEnded();
}

void PlotView::mouseReleaseEvent(QMouseEvent* event) {
    const bool clicked = drag_ && !drag_->moved;
    endDrag();
    const std::optional<Projection> now = projection();
    if (const std::optional<std::size_t> entry = legendEntryAt(picture_, event->position()); clicked && entry)
        requestToggle(figure_.layers[*entry].id);
    else if (clicked && now && now->area.contains(event->position()))
        emit picked(now->toData(event->position()));
}

void PlotView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (legendEntryAt(picture_, event->position()))
        mousePressEvent(event);
    else
        requestReset();
}

void PlotView::keyPressEvent(QKeyEvent* event) {
    const std::optional<Projection> now = projection();
    const QPointF step = directionOf(event->key()) * 24;
    const int key = event->key();
    if (key == Qt::Key_Home || key == Qt::Key_0) {
        requestReset();
    } else if (now && (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus)) {
        zoom(key == Qt::Key_Minus ? 1 / zoomPerNotch : zoomPerNotch, now->area.center());
    } else if (!step.isNull() && figure_.camera) {
        turn(*figure_.camera, step / 2);
    } else if (!step.isNull() && now) {
        pan(*now, -step);
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace stabscope::ui
