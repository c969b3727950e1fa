/* The given-clause loop. Active clauses are simplified by each other, and all inferences between
 * them have been made; passive ones only wait.
 *
 * No strategy suits all problems, so several take turns, each from the start and with more work in
 * each round. Each is complete by itself. */
#include "prove.h"

/* Work is counted in the literals of conclusions and the places of active clauses, so it bounds
 * memory too. The last round can take a few gigabytes. */
enum { FIRST_ALLOWANCE = 5000, GROWTH = 4, LAST_ALLOWANCE = 6000000, WORK_OF_CHOOSING = 8 };

static const strategy strategies[] = {
    {SELECT_MAXIMAL, BY_RARITY, {2, 2, 4, 2, 1}, 4},
    {SELECT_LARGEST, BY_ARITY_WEIGHED, {1, 1, 4, 4, 2}, 4},
    {SELECT_UNLESS_POSITIVE, BY_ARITY, {0, 10, 0, 0, 1}, 2},
    {SELECT_NONE, BY_RARITY, {4, 0, 0, 4, 1}, 1},
};

/* Waiting until the grammar has doubled makes collecting cost a constant per rule. */
static void collect_if_grown(void) {
    static uint64_t threshold;
    uint64_t rules;
    check(termzip_statistic(grammar, TERMZIP_STATISTIC_RULES, &rules));
    if (rules < threshold) return;
    check(termzip_collect(grammar, NULL));
    check(termzip_statistic(grammar, TERMZIP_STATISTIC_RULES, &rules));
    threshold = 2 * rules + 100000;
}

/* Whether the clauses are saturated within this much work. */
static bool run(const strategy *chosen, uint64_t allowance) {
    for (size_t i = 0; i < input.count; i++) {
        copy_to_draft(input.items[i]);
        enqueue_draft(true);
    }
    for (uint64_t work = 0; work < allowance; work += WORK_OF_CHOOSING) {
        collect_if_grown();
        if (!dequeue_to_draft(chosen)) return true;
        clause *given = simplify_given();
        if (!given) continue;
        mark_eligible(given, chosen->selection);
        activate(given);
        simplify_backward(given);
        work += given->details->places.count + infer(given);
    }
    return false;
}

static void conclude_saturated(void) {
    if (incompleteness) give_up(incompleteness);
    conclude("Satisfiable");
}

void saturate(const char *lpo) {
    const char *const input_incompleteness = incompleteness;
    for (uint64_t allowance = FIRST_ALLOWANCE; allowance <= LAST_ALLOWANCE; allowance *= GROWTH)
        for (size_t i = 0; i < sizeof strategies / sizeof *strategies; i++) {
            const strategy *chosen = &strategies[i];
            incompleteness = input_incompleteness;
            choose_order(lpo, chosen->precedence);
            start_active();
            if (run(chosen, chosen->share * allowance + WORK_OF_CHOOSING * input.count))
                conclude_saturated();
            free_passive();
            free_active();
        }
    give_up("the search has grown too large");
}
