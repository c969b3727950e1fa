/* Long derivations, which must not wear out a term or its grammar. */
#include "client.h"

/* n replacements in a list of 10^9 items, each a little further on. */
void sweep(long n) {
    const uint64_t length = 1000000000;
    handle list, mark = parse("mark"), head;
    uint64_t count;
    OK(termzip_power_u64(g, cons(a, hole), length, &list));
    list = plug(list, nil);
    for (long i = 0; i < n; i++) {
        uint64_t item = 7 * (uint64_t)(shape.backwards ? n - i : i) + below(7);
        uint64_t index = shape.mirrored ? 2 * length - item : 2 * item + 1;
        OK(termzip_replace_at_index_u64(g, list, index, mark, &list));
        collect_if_grown(list);
    }
    OK(termzip_head_at_index_u64(g, mark, 0, &head));
    OK(termzip_occurrences_u64(g, head, list, &count));
    EXPECT(count == (uint64_t)n);
}

static handle fibonacci(void) {
    handle longer = cons(a, hole), shorter = parse("g([.],b)");
    for (int i = 0; i < 80; i++) {
        handle both = shape.backwards ? compose(shorter, longer) : compose(longer, shorter);
        shorter = longer, longer = both;
    }
    return longer;
}

/* A context is cut and composed again n times, and must still compress. */
void rejoin(long n) {
    handle context = fibonacci(), top, bottom, fresh;
    uint64_t length, edges, fresh_edges;
    OK(termzip_hole_depth_u64(g, context, &length));
    for (long i = 0; i < n; i++) {
        uint64_t depth = below(length);
        OK(termzip_prefix_u64(g, context, depth, &top));
        OK(termzip_suffix_u64(g, context, depth, &bottom));
        context = compose(top, bottom);
        collect_if_grown(context);
    }
    OK(termzip_compress_all(g, &context, 1, NULL, NULL, &context));
    fresh = fibonacci();
    OK(termzip_edges(g, &context, 1, &edges));
    OK(termzip_edges(g, &fresh, 1, &fresh_edges));
    EXPECT(equal(context, fresh) && edges <= 10 * fresh_edges);
}

/* Small terms come and go after a burst of 10n rules and one new constant. */
void late_symbol(long n) {
    handle list = any_letter();
    for (long i = 0; i < 10 * n; i++)
        list = cons(a, list);
    parse("late");
    OK(termzip_collect(g, NULL));
    start_clock();
    for (long i = 0; i < 10 * n; i++) {
        list = cons(any_letter(), i % 100 == 0 ? nil : list);
        collect_if_grown(list);
    }
}
