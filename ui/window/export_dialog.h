#pragma once

#include "ui/controls/controls.h"
#include "ui/export/frames.h"
#include "ui/export/page.h"

#include <QDialog>

class QCheckBox;

namespace stabscope::ui {

/// Exports one figure of one scene, with a preview that is drawn as the file will be.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    /// `page` is the window's, so the choices last from one export to the next.
    ExportDialog(const FigureKind& kind, Scene scene, Figure figure, Page& page, QWidget* parent);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QLayout* makeForm();
    QLayout* makeButtons();
    void read();
    void preview();
    void write(const std::filesystem::path& path);
    void writeFrame(const FrameSweep& sweep, int index, const std::filesystem::path& name, const Framing& framing);
    /// Runs the action, and shows its message or its error.
    void attempt(const std::function<std::string()>& action);
    [[nodiscard]] QString suggestedName(const QString& suffix) const;

    const FigureKind& kind_;
    Scene scene_;
    Figure figure_;
    Page& page_;
    QLabel* preview_;
    InkLabel* message_;
    QComboBox* presets_;
    QComboBox* format_;
    QLineEdit* size_;
    QLineEdit* dpi_;
    QLineEdit* fontSize_;
    QLineEdit* frames_;
    std::vector<std::pair<QCheckBox*, bool Page::*>> switches_;
    Lane lane_;
};

} // namespace stabscope::ui
