#include "trees.h"

#include <string.h>

tree *new_tree(int head) {
    int arity = strchr("fk", head) ? 2 : strchr("gh", head) || IS_CONTEXT_VARIABLE(head);
    tree *made = allocate(1, sizeof(tree) + (size_t)arity * sizeof(tree *));
    made->head = head;
    made->arity = arity;
    return made;
}

tree *read_tree(const char **text) {
    *text += strspn(*text, "(), ");
    tree *made = new_tree(*(*text)++);
    for (int i = 0; i < made->arity; i++) made->arguments[i] = read_tree(text);
    *text += strspn(*text, "(), ");
    return made;
}

tree *random_tree(int size) {
    if (size == 1) return new_tree("abcd"[random_below(4)]);
    bool is_unary = size == 2 || random_below(5) == 0;
    tree *made = new_tree((is_unary ? "gh" : "fk")[random_below(2)]);
    int first = is_unary ? size - 1 : 1 + (int)random_below((size_t)size - 2);
    made->arguments[0] = random_tree(first);
    if (!is_unary) made->arguments[1] = random_tree(size - 1 - first);
    return made;
}

tree *copy_tree(const tree *original) {
    tree *made = new_tree(original->head);
    for (int i = 0; i < made->arity; i++) made->arguments[i] = copy_tree(original->arguments[i]);
    return made;
}

termzip_term to_termzip(const tree *plain) {
    char name = (char)plain->head;
    termzip_term arguments[2] = {0}, made;
    for (int i = 0; i < plain->arity; i++) arguments[i] = to_termzip(plain->arguments[i]);
    if (IS_VARIABLE(name)) {
        OK(termzip_make_named_variable(grammar, &name, 1, &made));
    } else if (IS_CONTEXT_VARIABLE(name)) {
        OK(termzip_make_named_context_variable(grammar, &name, 1, &made));
        OK(termzip_plug(grammar, made, arguments[0], &made));
    } else {
        OK(termzip_make_symbol(grammar, &name, 1, (size_t)plain->arity, &made));
        OK(termzip_make_term(grammar, made, arguments, (size_t)plain->arity, &made));
    }
    return made;
}
