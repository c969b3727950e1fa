/* Retrieval beside E's indexes, on terms made from the pairs of a problem file: `index FILE`.
 *
 * The entries are the distinct left sides, and then crosses of them until there are enough. The
 * queries are the right sides and the common instances. Both libraries leave each answer's
 * bindings in a substitution, and must find as many answers. */
#include "beside_e.h"

#include <ccl_pdtrees.h>
#include <cte_fp_index.h>
#include <cte_match_mgu_1-1.h>

enum { FEW = 1000, MANY = 100000, QUERIES = 2000, VARIABLES = 100, LARGEST = 60 };

static termzip_substitution *substitution;
static termzip_renumbering *renumbering;
static termzip_index *entries;
static termzip_retrieval *retrieval;
static size_t entry_count;

static Subst_p e_substitution;
static PDTree_p e_tree;
static FPIndex_p e_fingerprints;
static PStack_p e_leaves;

static pair_list pairs;
static termzip_term queries[QUERIES];
static Term_p e_queries[QUERIES];
static size_t query_count, answers, e_answers;

/* E has no banks, so entries and queries get their variables from different ranges. */
static termzip_term renumbered(termzip_term term, uint32_t first) {
    OK(termzip_renumbering_restart(grammar, renumbering, first));
    OK(termzip_apply_renumbered(grammar, substitution, term, 0, renumbering, &term));
    return term;
}

static uint64_t size_of(termzip_term term) {
    uint64_t size;
    OK(termzip_size_u64(grammar, term, &size));
    return size;
}

static termzip_term random_left(void) { return pairs.items[random_below(pairs.count)].left; }

/* A left side with a subterm of another in the place of one of its own. */
static termzip_term cross(void) {
    termzip_term host = random_left(), guest = random_left();
    uint64_t places = size_of(host), parts = size_of(guest);
    if (places < 2 || parts < 2) return host;
    OK(termzip_subterm_at_index_u64(grammar, guest, 1 + random_below(parts - 1), &guest));
    OK(termzip_replace_at_index_u64(grammar, host, 1 + random_below(places - 1), guest, &guest));
    return size_of(guest) <= LARGEST ? guest : host;
}

static uint64_t bytes_held(void) {
    uint64_t bytes;
    OK(termzip_statistic(grammar, TERMZIP_STATISTIC_BYTES, &bytes));
    return bytes;
}

static void e_insert(Term_p term) {
    ClausePos_p position = ClausePosCellAlloc();
    position->literal = EqnAlloc(term, term, e_bank, true);
    position->clause = ClauseAlloc(position->literal);
    position->side = LeftSide;
    position->pos = NULL;
    position->data = NULL;
    PDTreeInsert(e_tree, position);
    /* A plain stack in the place of E's tree, which only makes it faster to read. */
    FPTree_p leaf = FPIndexInsert(e_fingerprints, term);
    if (!leaf->payload) leaf->payload = (PObjTree_p)PStackAlloc();
    PStackPushP((PStack_p)leaf->payload, term);
}

/* Fills all three indexes up to `count` entries, and gives the bytes that ours has taken so far. */
static double fill(size_t count) {
    static size_t tries;
    static uint64_t bytes;
    for (; entry_count < count; tries++) {
        if (tries > 100 * count) fail("the file", "it gives too few different terms");
        termzip_term term = renumbered(tries < pairs.count ? pairs.items[tries].left : cross(), 0);
        uint64_t before = bytes_held();
        bool is_new;
        OK(termzip_index_insert(grammar, entries, term, 0, &is_new));
        bytes += bytes_held() - before;
        if (!is_new) continue;
        e_insert(to_e(term));
        entry_count++;
    }
    return (double)bytes;
}

static void draw_queries(void) {
    for (size_t i = 0; i < QUERIES; i++) {
        const term_pair *pair = &pairs.items[random_below(pairs.count)];
        bool unified;
        if (i % 2) OK(termzip_unify(grammar, substitution, pair->left, 1, pair->right, 0, &unified));
        queries[i] = renumbered(pair->right, VARIABLES);
        OK(termzip_undo(grammar, substitution, 0));
        e_queries[i] = to_e(queries[i]);
    }
}

static inline void retrieve(termzip_relation relation) {
    answers = 0;
    for (size_t i = 0; i < query_count; i++) {
        OK(termzip_retrieval_start(grammar, retrieval, relation, queries[i], 0, 0));
        for (;; answers++) {
            uint64_t word;
            bool found;
            OK(termzip_retrieval_next(grammar, retrieval, substitution, NULL, &word, &found));
            if (!found) break;
            OK(termzip_undo(grammar, substitution, 0));
        }
    }
}

static void our_generalizations(void) { retrieve(TERMZIP_RELATION_GENERALIZATION); }

static void our_unifiable(void) { retrieve(TERMZIP_RELATION_UNIFIABLE); }

/* The entries are distinct, so a leaf is one answer, and E is spared reading it. */
static void e_generalizations(void) {
    e_answers = 0;
    for (size_t i = 0; i < query_count; i++) {
        PDTreeSearchInit(e_tree, e_queries[i], PDTREE_IGNORE_NF_DATE, false);
        PDTNode_p leaf, last = NULL;
        /* Some versions of E stop twice at each leaf. */
        for (; (leaf = PDTreeFindNextIndexedLeaf(e_tree, e_substitution)); last = leaf)
            e_answers += leaf != last;
        PDTreeSearchExit(e_tree);
        SubstBacktrack(e_substitution);
    }
}

static void e_unifiable(void) {
    e_answers = 0;
    for (size_t i = 0; i < query_count; i++) {
        FPIndexFindUnifiable(e_fingerprints, e_queries[i], e_leaves);
        while (!PStackEmpty(e_leaves)) {
            PStack_p terms = PStackPopP(e_leaves);
            for (PStackPointer at = 0; terms && at < PStackGetSP(terms); at++) {
                if (!SubstComputeMgu(e_queries[i], PStackElementP(terms, at), e_substitution))
                    continue;
                SubstBacktrack(e_substitution);
                e_answers++;
            }
        }
    }
}

static void row(const char *what, void (*ours)(void), void (*e)(void), size_t count) {
    char name[80];
    sprintf(name, "All %s among %zu", what, entry_count);
    query_count = count;
    race(name, ours, e, count);
    if (answers != e_answers) fail(name, "E has another number of answers");
}

int main(int count, char **arguments) {
    if (count != 2) fail("usage", "index FILE");
    start(arguments[0]);
    /* E's tree tries every variable up to the highest at a node, so the entries' come first. */
    for (uint32_t number = 0; number < VARIABLES; number++) {
        termzip_term variable;
        OK(termzip_make_variable(grammar, number, &variable));
        to_e(variable);
    }
    /* All entries are as old, so looking at their age would only slow E down. */
    PDTreeUseAgeConstraints = false;
    e_substitution = SubstAlloc();
    e_tree = PDTreeAlloc(e_bank);
    e_fingerprints = FPIndexAlloc(IndexFP7Create, e_signature, NULL);
    e_leaves = PStackAlloc();
    OK(termzip_substitution_new(grammar, &substitution));
    OK(termzip_renumbering_new(grammar, &renumbering));
    OK(termzip_index_new(grammar, &entries));
    OK(termzip_retrieval_new(grammar, entries, &retrieval));
    read_pairs(arguments[1], &pairs, &pairs);
    if (pairs.count == 0) fail(arguments[1], "it has no pairs");
    draw_queries();

    fill(FEW);
    row("generalisations", our_generalizations, e_generalizations, QUERIES);
    row("unifiable terms", our_unifiable, e_unifiable, QUERIES / 4);
    record_bytes(fill(MANY) / MANY);
    record_bytes((double)PDTreeStorage(e_tree) / MANY);
    row("generalisations", our_generalizations, e_generalizations, QUERIES / 4);
    row("unifiable terms", our_unifiable, e_unifiable, QUERIES / 50);
    return finish();
}
