/* The clauses that wait. Each stands in several queues, which take turns; one of them goes by age,
 * so none waits for ever. A clause that one queue has given is passed over by the others. */
#include "prove.h"

#include <stdlib.h>

typedef struct {
    /* The least comes first, and then the older. */
    uint64_t key;
    clause *clause;
} ticket;

/* Binary heaps. */
static LIST(ticket) queues[QUEUES + 1];
static uint64_t ages;
static size_t turn, given_in_turn;

enum { URGENT = QUEUES };

static bool is_before(ticket a, ticket b) {
    return a.key != b.key ? a.key < b.key : a.clause->age < b.clause->age;
}

/* There is room. */
static void push(size_t queue, uint64_t key, clause *waiting) {
    ticket *heap = queues[queue].items, added = {key, waiting};
    size_t at = queues[queue].count++;
    for (; at > 0 && is_before(added, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = added;
    waiting->queues++;
}

static clause *pop(size_t queue) {
    size_t count = --queues[queue].count, at = 0;
    ticket *heap = queues[queue].items, first = heap[0], last = heap[count];
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        if (child + 1 < count && is_before(heap[child + 1], heap[child])) child++;
        if (!is_before(heap[child], last)) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first.clause;
}

void enqueue_draft(bool is_urgent) {
    measures sum = {0, 0, 0};
    for (size_t i = 0; i < draft.atoms.count; i++) add_measures(draft.atoms.items[i], &sum);
    for (size_t queue = 0; queue <= QUEUES; queue++)
        RESERVE(queues[queue], queues[queue].count + 1);
    clause *waiting = finish_draft();
    waiting->age = ages++;
    if (is_urgent) {
        push(URGENT, sum.size, waiting);
        return;
    }
    push(OLDEST, 0, waiting);
    push(SMALLEST, sum.size, waiting);
    push(MOST_GENERAL, sum.size + sum.symbols, waiting);
    push(NEAREST_GOAL, 2 * sum.size + 2 * sum.symbols - 3 * sum.goal_symbols, waiting);
    if (waiting->is_of_goal) push(FROM_GOAL, 2 * sum.size - sum.goal_symbols, waiting);
}

/* An inference from a clause that has since become redundant need not be made. */
static bool is_orphan(const clause *waiting) {
    return (waiting->parents[0] && waiting->parents[0]->is_removed) ||
           (waiting->parents[1] && waiting->parents[1]->is_removed);
}

static bool take_from(size_t queue) {
    for (bool is_taken = false; !is_taken;) {
        if (queues[queue].count == 0) return false;
        clause *first = queues[queue].items[0].clause;
        is_taken = !first->is_removed && !is_orphan(first);
        /* The terms are safe until the next collection. */
        if (is_taken) copy_to_draft(first);
        first->is_removed = true;
        empty_clause(first);
        if (--pop(queue)->queues == 0) free_clause(first);
    }
    return true;
}

bool dequeue_to_draft(const strategy *chosen) {
    if (take_from(URGENT)) return true;
    while (queues[OLDEST].count > 0) {
        if (given_in_turn++ < chosen->turns[turn] && take_from(turn)) return true;
        turn = (turn + 1) % QUEUES;
        given_in_turn = 0;
    }
    return false;
}

void free_passive(void) {
    for (size_t queue = 0; queue <= QUEUES; queue++) {
        for (size_t i = 0; i < queues[queue].count; i++)
            if (--queues[queue].items[i].clause->queues == 0)
                free_clause(queues[queue].items[i].clause);
        free(queues[queue].items);
        queues[queue].items = NULL;
        queues[queue].count = queues[queue].capacity = 0;
    }
    turn = given_in_turn = 0;
}
