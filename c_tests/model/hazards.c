/* Stops calls at any point, and checks that a call that was stopped or refused left no trace.
 *
 * A hazard has a reach: the steps, bytes or allocations that it lets pass. After each stop the call
 * is made again with a longer reach, so one call is stopped at many points on its way. */
#include "model.h"

enum { UNWRITTEN = 0x5a };

typedef enum {
    NO_HAZARD,
    STEPS,
    MEMORY,
    TIME,
    TRIPPED_BEFORE,
    TRIPPED_DURING,
    POLLED,
    FULL_HEAP,
    ONE_ALLOCATION,
    ALL_ALLOCATIONS,
} hazard_kind;

struct results out;
termzip_interrupt *token;
termzip_status status;
uint64_t rules_before;
bool spares_allocations;
unsigned long tally[STATUSES];

static hazard_kind hazard;
static size_t reach;
static bool has_refused, has_polled_stop;
static size_t polls_left;
static uint64_t symbols_before;

uint64_t statistic(int key) {
    uint64_t value;
    OK(termzip_statistic(g, key, &value));
    return value;
}

static bool trip(void) {
    termzip_interrupt_trip(token);
    return false;
}

static bool poll(void *left) { return has_polled_stop = (*(size_t *)left)-- == 0; }

static bool run_out(void) {
    if (hazard == ALL_ALLOCATIONS)
        at_allocation(0, run_out);
    return has_refused = true;
}

static bool counts_bytes(void) { return hazard == MEMORY || hazard == FULL_HEAP; }

void choose_hazard(const char *call) {
    latest_call = call;
    hazard_kind last = spares_allocations ? FULL_HEAP : ALL_ALLOCATIONS;
    hazard = one_in(3) ? NO_HAZARD : (hazard_kind)(1 + below(last));
    size_t bits = hazard == STEPS || counts_bytes() ? 14 : hazard == POLLED ? 2 : 6;
    reach = one_in(2) ? 0 : below((size_t)1 << below(bits));
}

void arm_hazard(void) {
    memset(&out, UNWRITTEN, sizeof out);
    rules_before = statistic(TERMZIP_STATISTIC_RULES);
    symbols_before = statistic(TERMZIP_STATISTIC_SYMBOLS);
    has_refused = has_polled_stop = false;
    polls_left = reach;
    if (hazard == STEPS)
        OK(termzip_set_step_limit(g, reach));
    else if (hazard == MEMORY)
        OK(termzip_set_memory_limit(g, reach ? statistic(TERMZIP_STATISTIC_BYTES) + reach : 0));
    else if (hazard == TIME)
        OK(termzip_set_time_limit(g, 0));
    else if (hazard == TRIPPED_BEFORE)
        trip();
    else if (hazard == POLLED)
        OK(termzip_set_poll(g, poll, &polls_left));
    else if (hazard == FULL_HEAP)
        limit_heap(live_bytes() + (long)reach, run_out);
    else if (hazard != NO_HAZARD)
        at_allocation(reach, hazard == TRIPPED_DURING ? trip : run_out);
}

/* Lifts the hazard, and returns the only status with which it may have stopped the call. */
static termzip_status disarm(void) {
    bool was_tripped = termzip_interrupt_is_tripped(token) || has_polled_stop;
    at_allocation(0, NULL);
    limit_heap(0, NULL);
    OK(termzip_set_poll(g, NULL, NULL));
    termzip_interrupt_clear(token);
    OK(termzip_set_step_limit(g, TERMZIP_NO_LIMIT));
    OK(termzip_set_memory_limit(g, TERMZIP_NO_LIMIT));
    OK(termzip_set_time_limit(g, TERMZIP_NO_LIMIT));
    return has_refused        ? TERMZIP_OUT_OF_MEMORY
           : was_tripped      ? TERMZIP_INTERRUPTED
           : hazard == STEPS  ? TERMZIP_STEP_LIMIT
           : hazard == MEMORY ? TERMZIP_MEMORY_LIMIT
           : hazard == TIME   ? TERMZIP_TIME_LIMIT
                              : TERMZIP_OK;
}

bool checks_invariants;

void check_invariants(void) {
    enum { CHECK_INVARIANTS = 0x7e57 };
    if (checks_invariants)
        OK(termzip_statistic(g, CHECK_INVARIANTS, NULL));
}

void check_unchanged(void) {
    CHECK(statistic(TERMZIP_STATISTIC_RULES) == rules_before);
    CHECK(statistic(TERMZIP_STATISTIC_SYMBOLS) == symbols_before);
    check_substitutions();
    check_renumberings();
    check_index();
}

static void check_no_result(void) {
    struct results unwritten;
    memset(&unwritten, UNWRITTEN, sizeof unwritten);
    if (status == TERMZIP_BUFFER_TOO_SMALL)
        unwritten.count = out.count, unwritten.length = out.length;
    CHECK(memcmp(&out, &unwritten, sizeof out) == 0);
}

bool must_repeat(void) {
    termzip_status allowed = disarm();
    CHECK((int)status < STATUSES && status != TERMZIP_INTERNAL_ERROR);
    tally[status]++;
    check_invariants();
    if (status == TERMZIP_OK)
        return false;
    CHECK(*termzip_error_message(g) != '\0');
    check_no_result();
    check_unchanged();
    if (!termzip_status_is_limit(status))
        return false;

    CHECK(status == allowed);
    if (one_in(100))
        abandon();
    if (one_in(8))
        fill_freed_slots();
    if (hazard == TIME || hazard == TRIPPED_BEFORE)
        hazard = NO_HAZARD;
    reach += 1 + below(counts_bytes() ? 64 + reach : 1 + reach / 3);
    return true;
}

char *take_text(void) {
    char *copy = memcpy(allocate(out.length + 1, 1), out.text, out.length + 1);
    termzip_string_free(out.text);
    return copy;
}

void check_text(const char *expected) {
    const char *found = take_text();
    if (strcmp(found, expected) != 0 || out.length != strlen(expected))
        fail(format("got %s\nexpected %s", found, expected), __FILE__, __LINE__);
}

void check_decimal(uint64_t expected) { check_text(format("%" PRIu64, expected)); }
