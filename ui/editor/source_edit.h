#pragma once

#include <QPlainTextEdit>

namespace stabscope::ui {

class Highlighter;

/// The problem's text, with line numbers, colours and the place of an error.
class SourceEdit : public QPlainTextEdit {
public:
    SourceEdit();

    /// Replaces the text without a signal, and stays at the same place in it.
    void display(const QString& text);
    /// Marks a line, counted from 1, and underlines `word` in it, or else all of it. 0 clears the mark.
    void markError(int line, const QString& word = {});
    [[nodiscard]] int markedLine() const;

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void placeGutter();
    void paintGutter();

    QWidget* gutter_;
    Highlighter* highlighter_;
};

} // namespace stabscope::ui
