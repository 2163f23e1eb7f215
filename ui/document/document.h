#pragma once

#include "ui/document/lane.h"
#include "ui/scene/scene.h"

#include <QUndoStack>

namespace stabscope::ui {

/// The window's scene, and the only way to change it. Every change can be undone, as a swap of two scenes.
class Document : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(Scene&)>;

    explicit Document(Scene scene);

    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] QUndoStack& undoStack() { return undoStack_; }
    /// Busy while a problem is being read. Until it is, the document keeps the one it has.
    [[nodiscard]] Lane& loader() { return loader_; }

    /// If `change` throws, nothing has changed.
    void edit(const QString& what, const Change& change);
    /// Throws InputError.
    void setOption(const std::string& name, const std::string& text);
    void setFraming(const std::string& kind, const Framing& framing);
    /// Turning a page is not a step to undo.
    void setPage(const std::string& page);

    /// Runs `load` in the background, then applies the change that it returns.
    void load(const QString& what, std::function<Change()> load, Lane::Failure fail);
    /// Sets tau or a parameter, which means reading the problem again.
    void setConstant(const std::string& name, double value, Lane::Failure fail);
    /// Replaces the problem's text, and keeps the view.
    void setText(const std::string& text, Lane::Failure fail);

    /// All changes between the two calls are one step to undo. Gestures may overlap.
    void beginGesture();
    void endGesture();
    [[nodiscard]] bool inGesture() const { return gestureDepth_ > 0; }

signals:
    /// The scene has changed, or a gesture has begun or ended.
    void changed();

private:
    class Swap;
    void commit(const QString& what, const Change& change, int gesture);
    [[nodiscard]] int currentGesture() const { return inGesture() ? gestures_ : -1; }

    Scene scene_;
    QUndoStack undoStack_;
    Lane loader_;
    std::map<std::string, double> wantedConstants_; ///< those on their way in
    int gestureDepth_ = 0;
    int gestures_ = 0;
};

} // namespace stabscope::ui
