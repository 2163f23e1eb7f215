#include "ui/window/export_preview.h"

#include <QMouseEvent>

namespace stabscope::ui {
namespace {

/// The image on a checkerboard, so that transparency shows.
QPixmap onCheckerboard(const QImage& image) {
    QPixmap sheet(image.size());
    sheet.fill(Qt::white);
    QPainter painter(&sheet);
    for (int y = 0; y < image.height(); y += 8)
        for (int x = y % 16; x < image.width(); x += 16)
            painter.fillRect(x, y, 8, 8, QColor(0xe4e4e4));
    painter.drawImage(image.rect(), image);
    return sheet;
}

} // namespace

ExportPreview::ExportPreview() {
    setAccessibleName("Preview");
    setAlignment(Qt::AlignCenter);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setBackgroundRole(QPalette::AlternateBase);
    setAutoFillBackground(true);
    setMouseTracking(true);
}

std::vector<std::string> ExportPreview::display(const Panels& panels, const Page& page) {
    sheet_ = sheetOf(page, panels.size());
    const QSizeF room = QSizeF(size() - QSize(16, 16)).expandedTo({32, 32});
    scale_ = std::min(room.width() / sheet_.size.width(), room.height() / sheet_.size.height());
    const Noted<QImage> image = imageOf(panels, page, scale_ * devicePixelRatioF(), &picture_);
    annotations_ = panels.front().framing.annotations;
    QPixmap pixmap = onCheckerboard(image.content);
    pixmap.setDevicePixelRatio(devicePixelRatioF());
    setPixmap(pixmap);
    return image.notes;
}

QPointF ExportPreview::onPage(const QMouseEvent& event) const {
    return (event.position() - QRectF(rect()).center()) / scale_ + QRectF({}, sheet_.size).center();
}

const PlacedAnnotation* ExportPreview::labelAt(QPointF place) const {
    const auto found = std::ranges::find_if(picture_.annotations,
                                            [&](const PlacedAnnotation& label) { return label.box.contains(place); });
    return found == picture_.annotations.end() ? nullptr : &*found;
}

void ExportPreview::mousePressEvent(QMouseEvent* event) {
    if (const PlacedAnnotation* label = labelAt(onPage(*event)))
        drag_ = Drag{label->index, label->target + onPage(*event) - label->box.center()};
}

void ExportPreview::mouseMoveEvent(QMouseEvent* event) {
    setCursor(drag_ || labelAt(onPage(*event)) != nullptr ? Qt::SizeAllCursor : Qt::ArrowCursor);
    if (!drag_ || drag_->index >= annotations_.size())
        return;
    const QPointF tenths = 10 * (onPage(*event) - drag_->origin) / sheet_.theme.fontSize;
    std::vector<Annotation> moved = annotations_;
    moved[drag_->index].offset = Complex(std::round(tenths.x()) / 10, std::round(-tenths.y()) / 10);
    onAnnotated(moved);
}

void ExportPreview::mouseReleaseEvent(QMouseEvent*) {
    drag_.reset();
}

void ExportPreview::mouseDoubleClickEvent(QMouseEvent* event) {
    const QPointF place = onPage(*event);
    for (std::size_t k = 0; k < picture_.panels.size() && labelAt(place) == nullptr; ++k)
        if (const std::optional<Projection>& plot = picture_.panels[k]; plot && plot->area.contains(place)) {
            const Complex at = plot->toData(place);
            std::vector<Annotation> more = annotations_;
            more.push_back({{plot->x.rounded(at.real()), plot->y.rounded(at.imag())}, "label", {}, k});
            return onAnnotated(more);
        }
}

} // namespace stabscope::ui
