/* Loops of questions about terms. */
#include <stdio.h>

#include "client.h"

/* Every subterm of a list is hashed. */
void hash_each(long n) {
    handle list = nil;
    uint64_t hash, previous = 0;
    for (long i = 0; i < n; i++, previous = hash) {
        list = cons(a, list);
        OK(termzip_hash(g, list, &hash));
        EXPECT(hash != previous);
    }
}

/* n/10 rounds of small questions about one term of n rules. */
void probe(long n) {
    const uint64_t length = (uint64_t)n, end_size = 100000000001;
    /* Going down a layer passes so many symbols in preorder. */
    const uint64_t stride = shape.mirrored ? 1 : 2, changed_at = stride * (length / 2);
    handle top = random_context(n), list = plug(top, parse("s^100000000000(nil)")), changed, part;
    OK(termzip_replace_at_index_u64(g, list, changed_at + 1, b, &changed));
    start_clock();
    for (long i = 0; i < n / 10; i++) {
        uint64_t depth = below(length), number;
        bool differ;
        OK(termzip_size_u64(g, list, &number));
        EXPECT(number == (shape.middle ? 3 : 2) * length + end_size);
        OK(termzip_depth_at_index_u64(g, list, stride * depth, &number));
        EXPECT(number == depth);
        OK(termzip_first_difference_u64(g, list, changed, &differ, &number));
        EXPECT(differ && number == changed_at + 1 && !equal(list, changed));
        OK((shape.backwards ? termzip_suffix_u64 : termzip_prefix_u64)(g, top, depth, &part));
        OK(termzip_hash(g, part, &number));
    }
}

/* Plain terms of 15 symbols, of which 4 are variables, each with a ground instance. */
enum { SMALL_TERMS = 256 };
static handle small[SMALL_TERMS], instances[SMALL_TERMS];

static void make_small_terms(void) {
    const char *form = shape.mirrored ? "f(f(f(f(f(f(f(%s,c%d),%s),a),%s),b),%s),a)"
                                      : "f(f(f(%s,c%d),f(%s,a)),f(f(%s,b),f(%s,a)))";
    for (int i = 0; i < SMALL_TERMS; i++) {
        char text[100];
        snprintf(text, sizeof text, form, "X", i, "Y", "Z", "X");
        small[i] = parse(text);
        snprintf(text, sizeof text, form, "a", i, "b", "c", "a");
        instances[i] = parse(text);
    }
    start_clock();
}

void small_unify(long n) {
    make_small_terms();
    for (long i = 0; i < n; i++) {
        EXPECT(unify(small[i % SMALL_TERMS], instances[i % SMALL_TERMS]));
        OK(termzip_undo(g, bindings, 0));
    }
}

void small_hash(long n) {
    uint64_t hash, previous = 0;
    make_small_terms();
    for (long i = 0; i < n; i++, previous = hash) {
        OK(termzip_hash(g, small[i % SMALL_TERMS], &hash));
        EXPECT(hash != previous);
    }
}

void small_height(long n) {
    uint64_t height;
    make_small_terms();
    for (long i = 0; i < n; i++) {
        OK(termzip_height_u64(g, small[i % SMALL_TERMS], &height));
        EXPECT(height == (shape.mirrored ? 7u : 3u));
    }
}

void small_variables(long n) {
    handle found[4];
    size_t count;
    make_small_terms();
    for (long i = 0; i < n; i++) {
        OK(termzip_variables(g, small[i % SMALL_TERMS], found, 4, &count));
        EXPECT(count == 3 && found[0] == X);
    }
}

void small_occurrences(long n) {
    uint64_t count;
    make_small_terms();
    for (long i = 0; i < n; i++) {
        OK(termzip_occurrences_u64(g, X, small[i % SMALL_TERMS], &count));
        EXPECT(count == 2);
    }
}
