#pragma once

namespace stabscope::app {

/// Starts Qt so that figures can be drawn without a display. Later calls do nothing.
void startOffscreen();

/// Starts Qt on the user's display. If none can be opened it starts offscreen, silently, and returns false.
[[nodiscard]] bool startOnDisplay();

/// Qt's objects must be gone before the process's statics are.
void stopQt();

} // namespace stabscope::app
