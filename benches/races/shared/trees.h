/* Plain trees, as the obvious programs hold them, and their twins in termzip. */
#ifndef TREES_H
#define TREES_H

#include "race.h"

/* A head is a letter: `a` to `d` are constants, `g` and `h` take one argument, `f` and `k` two.
 * `F` to `I` are context variables, and `W` to `Z` variables. */
typedef struct tree {
    int head, arity;
    struct tree *arguments[];
} tree;

#define IS_CONTEXT_VARIABLE(head) ((head) >= 'F' && (head) <= 'I')
#define IS_VARIABLE(head) ((head) >= 'W' && (head) <= 'Z')

/* A node whose arguments are yet to be set. */
tree *new_tree(int head);
/* A tree from text such as `F(f(X,a))`. It moves `*text` past it. */
tree *read_tree(const char **text);
/* A ground tree of exactly so many symbols. */
tree *random_tree(int size);
tree *copy_tree(const tree *original);

termzip_term to_termzip(const tree *plain);

#endif
