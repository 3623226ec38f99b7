/* Times incremental calls of any IPASIR solver that it is linked with.
 *
 *   incremental CLAUSES         10,000 calls, each under one to eight random assumptions
 *   incremental CLAUSES STEPS   the configuration run that `configure` wrote, done the plain way:
 *                               one call for each value that no model of this step has shown
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "ipasir.h"

enum { CALLS = 10000, MOST_ASSUMPTIONS = 8, MOST_VALUES = 1 << 20 };

static void fail(const char *cause) {
    fprintf(stderr, "error: %s\n", cause);
    exit(1);
}

static FILE *open_or_fail(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) fail("cannot open a file");
    return file;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

/* Returns the highest variable. */
static int load(void *solver, FILE *file) {
    int highest = 0, lit;
    for (char first; fscanf(file, " %c", &first) == 1;) {
        if (first == 'c' || first == 'p') {
            for (int next = 0; next != '\n' && next != EOF;) next = getc(file);
            continue;
        }
        ungetc(first, file);
        if (fscanf(file, "%d", &lit) != 1) fail("expected a literal");
        if (abs(lit) > highest) highest = abs(lit);
        ipasir_add(solver, lit);
    }
    return highest;
}

static uint32_t random_below(uint32_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 33) % bound;
}

static void random_calls(void *solver, int variables) {
    int models = 0;
    double start = seconds();
    for (int call = 0; call < CALLS; call++) {
        for (int left = 1 + random_below(MOST_ASSUMPTIONS); left > 0; left--) {
            int variable = 1 + random_below(variables);
            ipasir_assume(solver, random_below(2) ? variable : -variable);
        }
        models += ipasir_solve(solver) == 10;
    }
    printf("%s: %d calls, %d with a model, %.3f s\n", ipasir_signature(), CALLS, models, seconds() - start);
}

static int values[MOST_VALUES], choices[MOST_VALUES];

static int count_possible(void *solver, int value_count, int choice_count) {
    static char seen[MOST_VALUES];
    int possible = 0;
    memset(seen, 0, value_count);
    for (int asked = 0; asked < value_count; asked++) {
        if (seen[asked]) continue;
        for (int choice = 0; choice < choice_count; choice++) ipasir_assume(solver, choices[choice]);
        ipasir_assume(solver, values[asked]);
        if (ipasir_solve(solver) != 10) continue;
        for (int shown = asked; shown < value_count; shown++) {
            if (seen[shown] || (ipasir_val(solver, abs(values[shown])) > 0) != (values[shown] > 0)) continue;
            seen[shown] = 1;
            possible++;
        }
    }
    return possible;
}

static void configure(void *solver, FILE *steps) {
    int value_count = 0, step = 0, expected;
    while (fscanf(steps, "%d", &values[value_count]) == 1 && values[value_count] != 0) {
        if (++value_count == MOST_VALUES) fail("too many values");
    }
    double start = seconds();
    while (step < value_count && fscanf(steps, "%d", &expected) == 1) {
        if (count_possible(solver, value_count, step) != expected) fail("the possible values differ");
        if (fscanf(steps, "%d", &choices[step++]) != 1) break;
    }
    printf("%s: %d steps, total %.3f s\n", ipasir_signature(), step, seconds() - start);
}

int main(int count, char **arguments) {
    if (count != 2 && count != 3) fail("usage: incremental CLAUSES [STEPS]");
    void *solver = ipasir_init();
    int variables = load(solver, open_or_fail(arguments[1]));
    if (variables == 0) fail("the clauses have no variable");
    if (count == 2) random_calls(solver, variables);
    else configure(solver, open_or_fail(arguments[2]));
    ipasir_release(solver);
    return 0;
}
