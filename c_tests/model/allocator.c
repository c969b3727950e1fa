/* Stands in for glibc's allocator, to fail allocations and to count them. Elsewhere, and under
 * tools that bring an allocator of their own, such as valgrind, no allocation fails. */
#include <errno.h>

#include "model.h"

static size_t countdown;
static bool (*pending_event)(void);
static bool (*on_full_heap)(void);
static long live, bytes, most_bytes;

void at_allocation(size_t index, bool (*event)(void)) {
    countdown = index;
    pending_event = event;
}

void limit_heap(long most, bool (*event)(void)) {
    most_bytes = most;
    on_full_heap = event;
}

long live_allocations(void) { return live; }

long live_bytes(void) { return bytes; }

bool refuse(void) { return true; }

bool can_fail_allocations(void) {
    termzip_interrupt *probe = NULL;
    at_allocation(0, refuse);
    termzip_status made = termzip_interrupt_new(&probe);
    at_allocation(0, NULL);
    termzip_interrupt_free(probe);
    return made == TERMZIP_OUT_OF_MEMORY;
}

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#include <malloc.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *old);

static bool is_refused(size_t size) {
    bool (*event)(void) = pending_event;
    if (on_full_heap && bytes + (long)size > most_bytes)
        return on_full_heap();
    if (!event || countdown-- > 0)
        return false;
    pending_event = NULL;
    return event();
}

static void *tallied(void *memory, long sign) {
    live += memory ? sign : 0;
    bytes += sign * (long)malloc_usable_size(memory);
    return memory;
}

static void *counted(void *memory) { return tallied(memory, 1); }

void *malloc(size_t size) { return is_refused(size) ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
    return is_refused(count * size) ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *old, size_t size) {
    if (!old)
        return malloc(size);
    return is_refused(size) ? NULL : counted(__libc_realloc(tallied(old, -1), size));
}

int posix_memalign(void **memory, size_t alignment, size_t size) {
    *memory = is_refused(size) ? NULL : counted(__libc_memalign(alignment, size));
    return *memory ? 0 : ENOMEM;
}

void free(void *old) { __libc_free(tallied(old, -1)); }
#endif
