// The dynamic linker sends OpenBLAS's calls of three of its own functions here.
#include <dlfcn.h>
#include <sys/mman.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>

namespace {

/// OpenBLAS's buffer is 128 MiB and a page.
constexpr std::size_t bufferBytes = std::size_t{129} << 20;

// These are used before main(), so they need no construction.
constinit std::atomic<int> buffersHeld = 0;
constinit std::atomic<int> buffersMapped = 0; ///< a freed buffer is kept and used again
constinit std::mutex mapping;

void requireRoomForBuffer() {
    void* trial = mmap(nullptr, bufferBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED) { // NOLINT(performance-no-int-to-ptr)
        std::fputs("stabscope: there is not enough memory: linear algebra needs 128 MiB of address space for each "
                   "thread. Raise ulimit -v.\n",
                   stderr);
        std::_Exit(1);
    }
    munmap(trial, bufferBytes);
}

} // namespace

/// Before main(), OpenBLAS starts a thread for each further core. The program gives them no work, and each would spin
/// for a tenth of a second.
extern "C" int get_num_procs() { // NOLINT(readability-identifier-naming)
    return 1;
}

/// When the system refuses OpenBLAS a buffer, as under `ulimit -v`, it asks again for ever. This ends the program.
extern "C" void* blas_memory_alloc(int position) { // NOLINT(readability-identifier-naming)
    static const auto own = reinterpret_cast<void* (*)(int)>(dlsym(RTLD_NEXT, "blas_memory_alloc"));
    if (++buffersHeld <= buffersMapped)
        return own(position);
    const std::lock_guard lock(mapping);
    requireRoomForBuffer();
    void* buffer = own(position);
    ++buffersMapped;
    return buffer;
}

extern "C" void blas_memory_free(void* buffer) { // NOLINT(readability-identifier-naming)
    static const auto own = reinterpret_cast<void (*)(void*)>(dlsym(RTLD_NEXT, "blas_memory_free"));
    own(buffer);
    --buffersHeld;
}
