/* The naive model: terms and contexts written out in full. It shares nothing with the library. */
#ifndef TREE_H
#define TREE_H

#include <termzip.h>

/* A step whose trees would be larger is abandoned. */
enum { MOST_SYMBOLS = 700, MOST_ARGUMENTS = 18 };

typedef struct head {
    termzip_kind kind;
    const char *name;
    size_t arity;
    /* TERMZIP_NONE until the library is asked for it. */
    termzip_head handle;
    uint64_t word;
    struct head *next;
} head;

typedef const struct node {
    head *head;
    /* Of a variable of either kind; else 0. */
    uint32_t bank;
    size_t size;
    bool has_hole, has_variable, has_context_variable;
    const struct node *arguments[];
} *tree;

/* Zeroed memory that lasts, like all heads and trees, until forget_trees(). */
void *allocate(size_t count, size_t size);
long tree_bytes(void);
void forget_trees(void);
char *format(const char *pattern, ...);

head *head_named(termzip_kind kind, const char *name, size_t arity);
head *symbol_named(const char *name, size_t arity);
head *numbered_variable(termzip_kind kind, uint32_t number);
bool is_variable(const head *any);

tree node(head *root, uint32_t bank, const tree *arguments);
tree hole(void);
bool same(tree left, tree right);
tree in_bank(tree whole, uint32_t bank);
size_t height(tree whole);
size_t occurrences(const head *wanted, tree whole);
char *spell(tree whole);

/* Positions are preorder indices. */
tree subtree(tree whole, size_t index);
tree replace(tree whole, size_t index, tree part);
/* Returns the length of the path, and writes it if `path` is not NULL. */
size_t path_to(tree whole, size_t index, size_t *path);

size_t hole_index(tree context);
size_t hole_depth(tree context);
/* The position at `depth` on the way to the hole. */
size_t spine_index(tree context, size_t depth);
tree plug(tree context, tree filler);
tree power(tree context, size_t exponent);

#endif
