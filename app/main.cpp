#include "app/command.h"
#include "app/platform.h"
#include "app/report.h"
#include "core/linalg/dense.h"

#include <malloc.h>

#include <cstdio>

namespace {

enum ExitStatus { Answered = 0, Failed = 1, BadInput = 2 };

int complain(const char* message, ExitStatus status) {
    stabscope::app::clearProgress();
    std::fprintf(stderr, "stabscope: %s\n", message);
    return status;
}

/// Each sample of a large determinant takes and frees a few megabytes. Given back to the kernel every time, they cost
/// an eighth of the work in page faults.
void keepFreedMemory() {
#ifdef __GLIBC__
    constexpr int keptBytes = 16 << 20;
    mallopt(M_TOP_PAD, keptBytes);
    mallopt(M_MMAP_THRESHOLD, keptBytes);
#endif
}

int run(int argc, char** argv) {
    try {
        stabscope::app::runCommandLine({argv + 1, argv + argc});
    } catch (const stabscope::InputError& error) {
        return complain(error.what(), BadInput);
    } catch (const std::bad_alloc&) {
        return complain("there is not enough memory for this problem", Failed);
    } catch (const std::exception& error) {
        return complain(error.what(), Failed);
    }
    return std::fflush(stdout) == 0 ? Answered : complain("the output could not be written", Failed);
}

} // namespace

int main(int argc, char** argv) {
    stabscope::useSingleThreadedBlas();
    keepFreedMemory();
    const int status = run(argc, argv);
    stabscope::app::stopQt();
    return status;
}
