/* Memory from the system. */
#include <sys/mman.h>
#include <unistd.h>

#include "machine.h"

/* Larger blocks are mapped, so that freeing one gives it back to the system at once. */
enum { SMALLEST_MAPPED = 1 << 16, HUGE_PAGE = 1 << 21 };

/* NULL if there is no room. Pages take memory only once they are touched. */
static void *map_zeroed(size_t bytes) {
    if (bytes < SMALLEST_MAPPED) return calloc(1, bytes);
    /* Huge pages make random access much cheaper, but only an aligned range can have them. */
    size_t slack = bytes >= HUGE_PAGE ? HUGE_PAGE : 0, page = sysconf(_SC_PAGESIZE);
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    bytes = (bytes + page - 1) / page * page;
    char *block = mmap(NULL, bytes + slack, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (block == MAP_FAILED) return NULL;
    if (!slack) return block;
    size_t before = -(uintptr_t)block % HUGE_PAGE;
    if (before) munmap(block, before);
    munmap(block + before + bytes, slack - before);
#ifdef MADV_HUGEPAGE
    madvise(block + before, bytes, MADV_HUGEPAGE);
#endif
    return block + before;
}

static void unmap(void *block, size_t bytes) {
    if (bytes < SMALLEST_MAPPED) free(block);
    else if (block) munmap(block, bytes);
}

static void *resized(Worker *w, void *block, size_t bytes) {
    void *moved = realloc(block, bytes);
    if (!moved) unwind(w, OUT_OF_MEMORY);
    return moved;
}

static NOINLINE void make_room(Worker *w, Buffer *buffer, size_t count, size_t element_bytes) {
    size_t capacity = buffer->count + count + buffer->count / 2 + 64;
    buffer->data =
        resized(w, buffer->data, capacity * element_bytes + 1); /* elements may be empty */
    buffer->capacity = capacity;
}

/* Adds elements, not yet written, and returns the first. Earlier pointers into it go stale. */
static inline void *extend(Worker *w, Buffer *buffer, size_t count, size_t element_bytes) {
    if (buffer->count + count >= buffer->capacity) make_room(w, buffer, count, element_bytes);
    buffer->count += count;
    return (char *)buffer->data + (buffer->count - count) * element_bytes;
}
