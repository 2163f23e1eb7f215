#include "ui/editor/source_edit.h"

#include "ui/controls/appearance.h"
#include "ui/editor/highlighter.h"

#include <QKeyEvent>
#include <QPainter>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>

namespace stabscope::ui {

SourceEdit::SourceEdit() : gutter_(new QWidget(this)), highlighter_(new Highlighter(*this)) {
    setFont(QFont("DejaVu Sans Mono"));
    setTabChangesFocus(true);
    gutter_->installEventFilter(this);
    connect(document(), &QTextDocument::blockCountChanged, this, &SourceEdit::placeGutter);
    connect(this, &QPlainTextEdit::updateRequest, gutter_, qOverload<>(&QWidget::update));
}

void SourceEdit::display(const QString& text) {
    const int place = textCursor().position();
    const int top = verticalScrollBar()->value();
    const QSignalBlocker quiet(this);
    markError(0);
    setPlainText(text);
    QTextCursor cursor = textCursor();
    cursor.setPosition(std::min(place, document()->characterCount() - 1));
    setTextCursor(cursor);
    verticalScrollBar()->setValue(top);
}

void SourceEdit::markError(int line, const QString& word) {
    gutter_->update();
    if (line <= 0)
        return setExtraSelections({});
    const QTextBlock block = document()->findBlockByNumber(std::min(line, blockCount()) - 1);
    QTextEdit::ExtraSelection tint{QTextCursor(block), {}};
    tint.format.setBackground(themeOf(*this).fill({.ink = Ink::Field, .fill = 0.14}));
    tint.format.setProperty(QTextFormat::FullWidthSelection, true);
    QTextEdit::ExtraSelection wave{QTextCursor(block), {}};
    wave.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    wave.format.setUnderlineColor(themeOf(*this).colour(Ink::Field));
    const QString text = block.text();
    const qsizetype found =
        word.isEmpty()
            ? -1
            : text.indexOf(QRegularExpression("\\b" + QRegularExpression::escape(word) + "\\b"), text.indexOf('=') + 1);
    wave.cursor.setPosition(block.position() + static_cast<int>(std::max<qsizetype>(found, 0)));
    wave.cursor.setPosition(block.position() + static_cast<int>(found < 0 ? text.size() : found + word.size()),
                            QTextCursor::KeepAnchor);
    setExtraSelections({tint, wave});
}

int SourceEdit::markedLine() const {
    return extraSelections().empty() ? 0 : extraSelections().front().cursor.blockNumber() + 1;
}

bool SourceEdit::event(QEvent* event) {
    // Here these keys scroll, even during a lesson.
    if (event->type() == QEvent::ShortcutOverride) {
        if (const int key = static_cast<QKeyEvent*>(event)->key(); key == Qt::Key_PageUp || key == Qt::Key_PageDown) {
            event->accept();
            return true;
        }
    } else if (event->type() == QEvent::PaletteChange) {
        const QSignalBlocker quiet(this);
        highlighter_->rehighlight();
    } else if (event->type() == QEvent::FontChange) {
        placeGutter();
    }
    return QPlainTextEdit::event(event);
}

bool SourceEdit::eventFilter(QObject* watched, QEvent* event) {
    if (watched == gutter_ && event->type() == QEvent::Paint)
        paintGutter();
    return QPlainTextEdit::eventFilter(watched, event);
}

void SourceEdit::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    placeGutter();
}

void SourceEdit::placeGutter() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 10))) + 10;
    setViewportMargins(width, 0, 0, 0);
    gutter_->setGeometry(QRect(contentsRect().topLeft(), QSize(width, contentsRect().height())));
}

void SourceEdit::paintGutter() {
    const Theme theme = themeOf(*this);
    const int marked = markedLine();
    QPainter painter(gutter_);
    painter.fillRect(gutter_->rect(), palette().alternateBase());
    for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
        const QRectF box(0, blockBoundingGeometry(block).translated(contentOffset()).top(), gutter_->width(),
                         fontMetrics().height());
        if (box.top() > gutter_->height())
            break;
        const int line = block.blockNumber() + 1;
        if (line == marked)
            painter.fillRect(box, theme.colour(Ink::Field));
        painter.setPen(line == marked ? theme.ground() : theme.colour(Ink::Muted));
        painter.drawText(box.adjusted(0, 0, -5, 0), Qt::AlignRight, QString::number(line));
    }
}

} // namespace stabscope::ui
