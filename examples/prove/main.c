/* prove [--timeout SECONDS] [--lpo NAME,NAME,..] FILE
 *
 * Prints the SZS status of a set of TPTP clauses. The exit status is 0 for Unsatisfiable and
 * Satisfiable, 3 for GaveUp and Timeout, and 2 for bad input. */
#define _XOPEN_SOURCE 700

#include "prove.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#define USAGE "usage: prove [--timeout SECONDS] [--lpo NAME,NAME,..] FILE"

enum { EXIT_BAD_INPUT = 2, EXIT_GAVE_UP = 3 };

termzip_grammar *grammar;
const char *incompleteness;

static termzip_interrupt *alarm_token;
static volatile sig_atomic_t is_late;

static void leave(int exit_status) {
    signal(SIGALRM, SIG_IGN);
    if (fflush(stdout) != 0) {
        perror("prove: cannot write");
        exit_status = EXIT_BAD_INPUT;
    }
    /* Objects may outlive their grammar, and without it no clause has anything to release. */
    termzip_grammar_free(grammar);
    grammar = NULL;
    free_passive();
    free_active();
    free_input();
    free_inferences();
    free_clauses();
    free_symbols();
    termzip_interrupt_free(alarm_token);
    exit(exit_status);
}

void conclude(const char *status) {
    printf("%% SZS status %s\n", status);
    leave(strstr(status, "atisfiable") ? EXIT_SUCCESS : EXIT_GAVE_UP);
}

void refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    leave(EXIT_BAD_INPUT);
}

void give_up(const char *reason) {
    fprintf(stderr, "prove: %s\n", reason);
    conclude("GaveUp");
}

void check(termzip_status status) {
    if (is_late) conclude("Timeout");
    if (status != TERMZIP_OK)
        give_up(grammar ? termzip_error_message(grammar) : termzip_status_name(status));
}

void *allocate(size_t bytes) {
    void *memory = calloc(1, bytes ? bytes : 1);
    if (!memory) give_up("out of memory");
    return memory;
}

void *reserve(void *items, size_t *capacity, size_t count, size_t item_size) {
    if (count <= *capacity) return items;
    size_t larger = count + count / 2 + 4;
    if (larger > SIZE_MAX / item_size || !(items = realloc(items, larger * item_size)))
        give_up("out of memory");
    *capacity = larger;
    return items;
}

/* The token stops a long call, and the flag the loops between short ones. */
static void on_alarm(int number) {
    (void)number;
    is_late = 1;
    termzip_interrupt_trip(alarm_token);
}

static void set_timeout(const char *text) {
    char *end;
    double seconds = strtod(text, &end);
    if (end == text || *end != '\0' || !(seconds > 0 && seconds <= 1e8))
        refuse("prove: --timeout takes a positive number of seconds, not \"%s\"", text);
    struct itimerval timer = {{0, 0}, {(time_t)seconds, 0}};
    timer.it_value.tv_usec = 1 + (suseconds_t)((seconds - (double)(time_t)seconds) * 999999);
    struct sigaction action = {.sa_handler = on_alarm};
    sigaction(SIGALRM, &action, NULL);
    setitimer(ITIMER_REAL, &timer, NULL);
}

int main(int count, char **arguments) {
    const char *path = NULL, *timeout = NULL, *lpo = NULL;
    for (int i = 1; i < count; i++) {
        const char *argument = arguments[i];
        const char **option = strcmp(argument, "--timeout") == 0 ? &timeout
                              : strcmp(argument, "--lpo") == 0   ? &lpo
                                                                 : NULL;
        if (strcmp(argument, "--help") == 0) {
            puts(USAGE);
            leave(EXIT_SUCCESS);
        } else if (option) {
            if (++i == count) refuse("prove: %s takes a value\n" USAGE, argument);
            *option = arguments[i];
        } else if (path || (argument[0] == '-' && argument[1] != '\0')) {
            refuse("prove: unexpected argument \"%s\"\n" USAGE, argument);
        } else {
            path = argument;
        }
    }
    if (!path) refuse(USAGE);
    check(termzip_grammar_new(&grammar));
    check(termzip_interrupt_new(&alarm_token));
    check(termzip_set_interrupt(grammar, alarm_token));
    if (timeout) set_timeout(timeout);
    start_symbols();
    start_inferences();
    read_problem(path);
    add_distinctness();
    if (lpo) check_precedence(lpo);
    saturate(lpo);
}
