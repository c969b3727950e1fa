/*
 * The only way to call a grammar: one thread at a time, and with an ear for signals.
 *
 * A short call keeps the GIL from start to end, so it needs no lock. A long one finds out that it
 * is long when the library polls it. It then takes the lock and lets go of the GIL, which it takes
 * back now and then to run signal handlers. If one raises, the poll stops the call.
 *
 * Invariant: whoever holds the GIL and finds a session busy also finds it locked. While any thread
 * waits, all go through the lock, so a call that began without it can take it at once.
 */

#define _POSIX_C_SOURCE 200809L

#include "extension.h"

#include <pthread.h>
#include <time.h>
#include <unistd.h>

enum {
    /* About a tenth of a millisecond. Taking the GIL back can cost far more than that. */
    POLLS_WITH_GIL = 8,
    SIGNAL_MICROSECONDS = 50000,
};

static uint64_t microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static void own_lock(Session *session) {
    session->is_locked = true;
    session->owner = PyThread_get_thread_ident();
}

/* Must come before anything that lets another thread run. */
static void lock(Session *session) {
    if (!session->is_locked) {
        PyThread_acquire_lock(session->lock, true);
        own_lock(session);
    }
}

static bool wait_for_lock(Session *session) {
    if (session->is_busy && session->owner == PyThread_get_thread_ident()) {
        PyErr_Format(PyExc_RuntimeError,
                     "the grammar is in a call: its callbacks and handlers must not use it");
        return false;
    }
    bool has_lock;
    session->waiters++;
    do {
        PyThreadState *thread = PyEval_SaveThread();
        has_lock = PyThread_acquire_lock_timed(session->lock, SIGNAL_MICROSECONDS, true) ==
                   PY_LOCK_ACQUIRED;
        PyEval_RestoreThread(thread);
    } while (!has_lock && PyErr_CheckSignals() == 0);
    session->waiters--;
    if (has_lock) own_lock(session);
    return has_lock;
}

bool session_enter(Session *session) {
    if ((session->is_busy || session->waiters) && !wait_for_lock(session)) return false;
    session->is_busy = true;
    session->has_raised = false;
    session->polls = 0;
    return true;
}

/* Takes the GIL back, if the running call has let go of it. */
void session_attach(Session *session) {
    if (session->detached) {
        PyEval_RestoreThread(session->detached);
        session->detached = NULL;
        session->polls = 0;
    }
}

void session_leave(Session *session) {
    if (session->is_locked) {
        session_attach(session);
        termzip_interrupt_clear(session->token);
        session->is_locked = false;
        PyThread_release_lock(session->lock);
    }
    session->is_busy = false;
}

/* After this, calls of constant time are safe until Python next runs or allocates. */
bool session_wait(Session *session) {
    if (session->is_busy) {
        if (!session_enter(session)) return false;
        session_leave(session);
    }
    return true;
}

static void hang(void *unused) {
    (void)unused;
    for (;;) pause();
}

/* Runs Python in the middle of a call, unless Python has raised before. */
bool session_call_back(Session *session, bool (*python)(void *data), void *data) {
    if (session->has_raised) return false;
    lock(session);
    /* At exit, Python ends a daemon thread that asks for the GIL by unwinding its stack. That
     * would abort the process in the library's frames, so the thread stays here instead. */
    pthread_cleanup_push(hang, NULL);
    session_attach(session);
    session->has_raised = !python(data);
    pthread_cleanup_pop(false);
    return !session->has_raised;
}

static bool run_signal_handlers(void *unused) {
    (void)unused;
    return PyErr_CheckSignals() == 0;
}

/* The grammar's termzip_poll_function. */
bool session_poll(void *data) {
    Session *session = data;
    if (!session->is_busy) return false;
    if (session->detached) {
        if (microseconds() >= session->signals_due) {
            session_call_back(session, run_signal_handlers, NULL);
        }
    } else if (++session->polls >= POLLS_WITH_GIL && !session->has_raised) {
        lock(session);
        session->signals_due = microseconds() + SIGNAL_MICROSECONDS;
        session->detached = PyEval_SaveThread();
    }
    return session->has_raised;
}

/* Raises for the call that has just ended, unless its callbacks or signal handlers have. */
bool session_fail(Session *session, termzip_status status) {
    if (PyErr_Occurred()) return false;
    const termzip_grammar *grammar = session->grammar;
    /* This status may come from the extension's own allocations too. */
    const char *message =
        status == TERMZIP_OUT_OF_MEMORY ? "out of memory" : termzip_error_message(grammar);
    return raise_status(status, PyUnicode_FromString(message), termzip_error_line(grammar),
                        termzip_error_column(grammar));
}

/* Garbage goes first if there may be much, and also if the work does not fit beside it. */
static termzip_status run_with_room(Session *session, Work work, void *data) {
    size_t reclaimed = 0;
    if (is_collection_due(session) && reclaim(session, &reclaimed) == TERMZIP_INTERRUPTED) {
        return TERMZIP_INTERRUPTED;
    }
    termzip_status status = work(session->grammar, data);
    bool is_full = status == TERMZIP_MEMORY_LIMIT || status == TERMZIP_OUT_OF_MEMORY;
    if (!is_full || session->has_raised) return status;
    termzip_status collected = reclaim(session, &reclaimed);
    if (collected != TERMZIP_OK) return collected;
    return reclaimed ? work(session->grammar, data) : status;
}

bool session_run(Session *session, Work work, void *data) {
    if (!session_enter(session)) return false;
    termzip_status status = run_with_room(session, work, data);
    session_leave(session);
    return (status == TERMZIP_OK && !session->has_raised) || session_fail(session, status);
}
