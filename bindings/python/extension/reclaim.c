/*
 * Collects the rules that Python no longer refers to.
 *
 * Each session lists its living handles, and retains them only for the time of a collection. So
 * making and dropping a term costs no call, and a finalizer never has to wait for the grammar.
 * Results that are not yet in that list are safe too: nothing is collected while `wrapping` is set.
 */

#include "extension.h"

static uint64_t rule_count(Session *session) {
    uint64_t rules = 0;
    termzip_statistic(session->grammar, TERMZIP_STATISTIC_RULES, &rules);
    return rules;
}

bool is_collection_due(Session *session) {
    return rule_count(session) >= session->collect_at;
}

static void set_limits(termzip_grammar *grammar, uint64_t steps, uint64_t time, uint64_t memory) {
    termzip_set_step_limit(grammar, steps);
    termzip_set_time_limit(grammar, time);
    termzip_set_memory_limit(grammar, memory);
}

static termzip_status collect_all_but(Session *session, const uint64_t *roots, size_t count,
                                      size_t *reclaimed) {
    termzip_grammar *grammar = session->grammar;
    termzip_status status = TERMZIP_OK;
    size_t retained = 0;
    while (retained < count && (status = termzip_retain(grammar, roots[retained])) == TERMZIP_OK) {
        retained++;
    }
    /* This limit cannot stop a collection, but tells it how much room to keep. */
    termzip_set_memory_limit(grammar, session->memory_limit);
    if (status == TERMZIP_OK) status = termzip_collect(grammar, reclaimed);
    while (retained) termzip_release(grammar, roots[--retained]);
    return status;
}

/* For a session that has been entered. */
termzip_status reclaim(Session *session, size_t *reclaimed) {
    *reclaimed = 0;
    session_attach(session);
    if (session->wrapping) return TERMZIP_OK;
    /* A copy, as other threads may drop handles once the collection has let go of the GIL. */
    uint64_t *roots = malloc((session->handle_count + 1) * sizeof *roots);
    if (!roots) return TERMZIP_OUT_OF_MEMORY;
    size_t count = 0, handle_count = session->handle_count;
    for (const Handle *handle = session->handles; handle; handle = handle->next) {
        if (handle->kind != TERMZIP_KIND_SYMBOL) roots[count++] = handle->raw;
    }
    while (session->spare_count) termzip_substitution_free(session->spares[--session->spare_count]);

    /* The user's limits are not meant for this. */
    set_limits(session->grammar, TERMZIP_NO_LIMIT, TERMZIP_NO_LIMIT, TERMZIP_NO_LIMIT);
    termzip_status status = collect_all_but(session, roots, count, reclaimed);
    set_limits(session->grammar, session->step_limit, session->time_limit, session->memory_limit);
    free(roots);
    session->collect_at = 2 * rule_count(session) + handle_count + session->spare_rules;
    return status;
}
