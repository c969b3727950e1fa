#include <stdarg.h>

#include "model.h"

enum { BLOCK_WORDS = 1 << 16 };

static struct block {
    struct block *previous;
    size_t free_words;
    uint64_t words[];
} *block;

static long block_bytes;
static head *heads;
static head hole_head = {TERMZIP_KIND_CONTEXT, "[.]", 0, TERMZIP_NONE, 0, NULL};

void *allocate(size_t count, size_t size) {
    size_t words = count * size / sizeof(uint64_t) + 1;
    if (!block || block->free_words < words) {
        long before = live_bytes();
        struct block *fresh = calloc(1, sizeof *block + (BLOCK_WORDS + words) * sizeof(uint64_t));
        CHECK(fresh);
        block_bytes += live_bytes() - before;
        fresh->previous = block;
        fresh->free_words = BLOCK_WORDS + words;
        block = fresh;
    }
    return block->words + (block->free_words -= words);
}

long tree_bytes(void) { return block_bytes; }

void forget_trees(void) {
    for (struct block *previous; block; block = previous) {
        previous = block->previous;
        free(block);
    }
    heads = NULL;
    block_bytes = 0;
}

char *format(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    size_t size = (size_t)vsnprintf(NULL, 0, pattern, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, pattern);
    vsnprintf(text, size, pattern, arguments);
    va_end(arguments);
    return text;
}

head *head_named(termzip_kind kind, const char *name, size_t arity) {
    for (head *known = heads; known; known = known->next)
        if (known->kind == kind && known->arity == arity && strcmp(known->name, name) == 0)
            return known;
    head *fresh = allocate(1, sizeof *fresh);
    *fresh = (head){kind, format("%s", name), arity, TERMZIP_NONE, 0, heads};
    return heads = fresh;
}

head *symbol_named(const char *name, size_t arity) {
    return head_named(TERMZIP_KIND_SYMBOL, name, arity);
}

head *numbered_variable(termzip_kind kind, uint32_t number) {
    return head_named(kind, format("_%" PRIu32, number), kind == TERMZIP_KIND_CONTEXT_VARIABLE);
}

bool is_variable(const head *any) {
    return any->kind == TERMZIP_KIND_VARIABLE || any->kind == TERMZIP_KIND_CONTEXT_VARIABLE;
}

tree node(head *root, uint32_t bank, const tree *arguments) {
    struct node *made = allocate(1, sizeof *made + root->arity * sizeof(tree));
    made->head = root;
    made->bank = is_variable(root) ? bank : 0;
    made->size = 1;
    made->has_hole = root == &hole_head;
    made->has_variable = is_variable(root);
    made->has_context_variable = root->kind == TERMZIP_KIND_CONTEXT_VARIABLE;
    for (size_t i = 0; i < root->arity; i++) {
        made->arguments[i] = arguments[i];
        made->size += arguments[i]->size;
        made->has_hole |= arguments[i]->has_hole;
        made->has_variable |= arguments[i]->has_variable;
        made->has_context_variable |= arguments[i]->has_context_variable;
    }
    if (made->size > MOST_SYMBOLS)
        abandon();
    return made;
}

tree hole(void) { return node(&hole_head, 0, NULL); }

bool same(tree left, tree right) {
    if (left->head != right->head || left->bank != right->bank || left->size != right->size)
        return false;
    for (size_t i = 0; left != right && i < left->head->arity; i++)
        if (!same(left->arguments[i], right->arguments[i]))
            return false;
    return true;
}

tree in_bank(tree whole, uint32_t bank) {
    tree arguments[MOST_ARGUMENTS];
    if (!whole->has_variable)
        return whole;
    for (size_t i = 0; i < whole->head->arity; i++)
        arguments[i] = in_bank(whole->arguments[i], bank);
    return node(whole->head, bank, arguments);
}

size_t height(tree whole) {
    size_t most = 0;
    for (size_t i = 0; i < whole->head->arity; i++) {
        size_t through = 1 + height(whole->arguments[i]);
        most = through > most ? through : most;
    }
    return most;
}

size_t occurrences(const head *wanted, tree whole) {
    size_t count = whole->head == wanted;
    for (size_t i = 0; i < whole->head->arity; i++)
        count += occurrences(wanted, whole->arguments[i]);
    return count;
}

/* Writes to `text` unless that is NULL, and returns the length. */
static size_t spell_into(tree whole, char *text) {
    size_t length = strlen(whole->head->name);
    if (text)
        memcpy(text, whole->head->name, length);
    for (size_t i = 0; i < whole->head->arity; i++) {
        if (text)
            text[length] = i == 0 ? '(' : ',';
        length += 1 + spell_into(whole->arguments[i], text ? text + length + 1 : NULL);
    }
    if (text && whole->head->arity > 0)
        text[length] = ')';
    return length + (whole->head->arity > 0);
}

char *spell(tree whole) {
    char *text = allocate(spell_into(whole, NULL) + 1, 1);
    spell_into(whole, text);
    return text;
}

/* The argument that holds a position below the root. `*index` becomes relative to it. */
static size_t descend(tree whole, size_t *index) {
    size_t argument = 0;
    for (--*index; *index >= whole->arguments[argument]->size; argument++)
        *index -= whole->arguments[argument]->size;
    return argument;
}

tree subtree(tree whole, size_t index) {
    while (index > 0)
        whole = whole->arguments[descend(whole, &index)];
    return whole;
}

tree replace(tree whole, size_t index, tree part) {
    tree arguments[MOST_ARGUMENTS];
    if (index == 0)
        return part;
    size_t argument = descend(whole, &index);
    memcpy(arguments, whole->arguments, whole->head->arity * sizeof(tree));
    arguments[argument] = replace(arguments[argument], index, part);
    return node(whole->head, whole->bank, arguments);
}

size_t path_to(tree whole, size_t index, size_t *path) {
    size_t length = 0;
    for (; index > 0; length++) {
        size_t argument = descend(whole, &index);
        whole = whole->arguments[argument];
        if (path)
            path[length] = argument;
    }
    return length;
}

size_t spine_index(tree context, size_t depth) {
    size_t index = 0;
    for (; depth > 0 && context->head != &hole_head; depth--) {
        const tree *argument = context->arguments;
        for (index++; !(*argument)->has_hole; argument++)
            index += (*argument)->size;
        context = *argument;
    }
    return index;
}

size_t hole_index(tree context) { return spine_index(context, SIZE_MAX); }

size_t hole_depth(tree context) { return path_to(context, hole_index(context), NULL); }

tree plug(tree context, tree filler) { return replace(context, hole_index(context), filler); }

tree power(tree context, size_t exponent) {
    tree result = hole();
    while (exponent-- > 0)
        result = plug(context, result);
    return result;
}
