/* Variables that were made for `_` stay apart when terms move between grammars and processes. */
#define _POSIX_C_SOURCE 200809L

#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { ROOM = 100 };

/* Parses `text`, and copies how the grammar writes it into `written`. */
static void reword(const char *text, char *written) {
    char *made;
    OK(termzip_write_expanded(g, term(text), ROOM - 1, &made, NULL));
    strcpy(written, made);
    termzip_string_free(made);
}

/* reword() in a forked process, which makes a grammar if there is none. */
static void reword_in_child(const char *text, char *written) {
    int ends[2], status;
    memset(written, 0, ROOM);
    CHECK(pipe(ends) == 0);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        if (!g) OK(termzip_grammar_new(&g));
        reword(text, written);
        termzip_grammar_free(g);
        _exit(write(ends[1], written, ROOM) != ROOM);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    CHECK(read(ends[0], written, ROOM) == ROOM);
    close(ends[0]);
    close(ends[1]);
}

static void check_apart(const char *first, const char *second) {
    CHECK(term(first) != term(second));
}

int main(void) {
    char early[ROOM], ours[ROOM], theirs[ROOM], sibling[ROOM];
    reword_in_child("_", early);
    OK(termzip_grammar_new(&g));
    reword("_", ours);
    CHECK(strcmp(ours, "_G1") == 0);
    check_apart(early, ours);

    /* Both sides of a fork go on from the same state, also with variables to reuse. */
    for (int reuses = 0; reuses < 2; reuses++) {
        if (reuses) OK(termzip_reuse_anonymous(g, 0));
        reword_in_child("_", theirs);
        reword_in_child("_", sibling);
        reword("_", ours);
        check_apart(ours, theirs);
        check_apart(theirs, sibling);
    }
    reword_in_child(ours, theirs);
    CHECK(strcmp(ours, theirs) == 0);

    termzip_grammar *first = g;
    OK(termzip_grammar_new(&g));
    reword("_", theirs);
    CHECK(strcmp(theirs, "_G1_2") == 0);
    reword(ours, sibling);
    CHECK(strcmp(ours, sibling) == 0);
    termzip_grammar_free(g);
    termzip_grammar_free(first);
    return 0;
}
