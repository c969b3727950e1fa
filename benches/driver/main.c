/* Times the library through its C ABI, one measurement to a process. */
#define _DEFAULT_SOURCE

#include "driver.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

termzip_grammar *grammar;

static const struct mode {
    const char *name;
    int least_arguments;
    const char *usage;
    void (*run)(char **arguments);
} MODES[] = {
    {"queries", 1, "FILE [INDEX]: load, then answer each query once, or only one", time_queries},
    {"pairs", 3, "FILE unify|match ROUNDS: solve and undo those queries, in turn", time_pairs},
    {"shuffled", 3, "FILE unify|match ROUNDS: the same in random order", time_shuffled_pairs},
    {"build", 1, "COUNT: build small terms, new and then known", time_building},
    {"nodes", 2, "COUNT chain|pairs: the worst bytes per binary node, up to COUNT", weigh_nodes},
    {"soak", 1, "ROUNDS: build, unify, apply and release, with collections", soak},
    {"command", 1, "PROGRAM [ARGUMENT..]: time another program", time_command},
};

void fail(const char *what, const char *why) {
    fprintf(stderr, "driver: %s: %s\n", what, why);
    exit(1);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) fail("calloc", strerror(errno));
    return memory;
}

double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static uint64_t peak_bytes_of(int who) {
    struct rusage usage;
    getrusage(who, &usage);
#ifdef __APPLE__
    return (uint64_t)usage.ru_maxrss;
#else
    return (uint64_t)usage.ru_maxrss * 1024;
#endif
}

/* Prefers /proc, because on Linux getrusage() also counts what the parent held before exec. */
uint64_t peak_bytes(void) {
    char line[256];
    uint64_t kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) return peak_bytes_of(RUSAGE_SELF);
    while (fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %" SCNu64, &kilobytes);
    fclose(status);
    return kilobytes * 1024;
}

uint64_t statistic(termzip_statistic_key key) {
    uint64_t value;
    OK(termzip_statistic(grammar, key, &value));
    return value;
}

/* The harness is too large a parent for a child's peak memory to mean anything, and this is not. */
void time_command(char **arguments) {
    int status;
    struct rusage usage;
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execvp(arguments[0], arguments);
        fail(arguments[0], strerror(errno));
    }
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) fail(arguments[0], strerror(errno));
    if (status != 0) fail(arguments[0], "failed");
    printf("{\"seconds\": [%e], \"peak_bytes\": %" PRIu64 "}\n",
           (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
               (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6,
           peak_bytes_of(RUSAGE_CHILDREN));
}

int main(int count, char **arguments) {
    const struct mode *mode, *end = MODES + sizeof MODES / sizeof *MODES;
    for (mode = MODES; mode < end; mode++) {
        if (count >= 2 + mode->least_arguments && strcmp(arguments[1], mode->name) == 0) {
            OK(termzip_grammar_new(&grammar));
            mode->run(arguments + 2);
            termzip_grammar_free(grammar);
            return 0;
        }
    }
    for (mode = MODES; mode < end; mode++)
        fprintf(stderr, "driver %s %s\n", mode->name, mode->usage);
    return 2;
}
