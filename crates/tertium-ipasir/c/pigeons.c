/* Puts pigeons into holes through each function of the interface, and exits with 1 on a wrong answer. */
#include <stdio.h>
#include <stdlib.h>

#include "ipasir.h"

enum { HOLES = 6, PIGEONS = HOLES + 1, LONGEST_LEARNED = 8 };

#define EXPECT(condition)                                            \
    do {                                                             \
        if (!(condition)) {                                          \
            fprintf(stderr, "line %d: %s\n", __LINE__, #condition);  \
            exit(1);                                                 \
        }                                                            \
    } while (0)

static int32_t sits(int pigeon, int hole) { return 1 + pigeon * HOLES + hole; }

/* Variable numbers need not be dense. */
static int32_t is_present(int pigeon) { return INT32_MAX - pigeon; }

static int is_set(void *flag) { return *(int *)flag; }

static void count_clause(void *count, int32_t *clause) {
    int length = 0;
    while (clause[length] != 0) length++;
    EXPECT(length <= LONGEST_LEARNED);
    ++*(int *)count;
}

static int solve_with(void *solver, int pigeons) {
    for (int pigeon = 0; pigeon < pigeons; pigeon++) ipasir_assume(solver, is_present(pigeon));
    return ipasir_solve(solver);
}

int main(void) {
    void *solver = ipasir_init();
    for (int pigeon = 0; pigeon < PIGEONS; pigeon++) {
        ipasir_add(solver, -is_present(pigeon));
        for (int hole = 0; hole < HOLES; hole++) ipasir_add(solver, sits(pigeon, hole));
        ipasir_add(solver, 0);
        for (int other = 0; other < pigeon; other++) {
            for (int hole = 0; hole < HOLES; hole++) {
                ipasir_add(solver, -sits(pigeon, hole));
                ipasir_add(solver, -sits(other, hole));
                ipasir_add(solver, 0);
            }
        }
    }

    int stop = 1, learned = 0;
    ipasir_set_terminate(solver, &stop, is_set);
    ipasir_set_learn(solver, &learned, LONGEST_LEARNED, count_clause);
    EXPECT(solve_with(solver, PIGEONS) == 0);

    stop = 0;
    EXPECT(solve_with(solver, PIGEONS) == 20);
    EXPECT(learned > 0);
    for (int pigeon = 0; pigeon < PIGEONS; pigeon++) EXPECT(ipasir_failed(solver, is_present(pigeon)));
    EXPECT(!ipasir_failed(solver, sits(0, 0)));

    EXPECT(solve_with(solver, HOLES) == 10);
    EXPECT(ipasir_val(solver, is_present(HOLES)) == -is_present(HOLES));
    for (int hole = 0; hole < HOLES; hole++) {
        int sitting = 0;
        for (int pigeon = 0; pigeon < HOLES; pigeon++) sitting += ipasir_val(solver, sits(pigeon, hole)) > 0;
        EXPECT(sitting == 1);
    }

    ipasir_add(solver, INT32_MIN);
    EXPECT(ipasir_solve(solver) == 0);
    ipasir_release(solver);
    printf("%s: ok\n", ipasir_signature());
    return 0;
}
