/* Tertium behind IPASIR, the interface of incremental SAT solvers.
 *
 * A literal is a non-zero int32_t other than INT32_MIN; its negation is the complement.
 * One solver may be used by one thread at a time. After a misuse or an internal failure,
 * a solver ignores its input and every ipasir_solve returns 0.
 */
#ifndef TERTIUM_IPASIR_H
#define TERTIUM_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The library's name and version, in static memory. */
const char *ipasir_signature(void);

/* A new solver with no clauses. */
void *ipasir_init(void);

/* Frees a solver. It must not be used afterwards. */
void ipasir_release(void *solver);

/* Adds a literal to the clause under construction, or ends that clause with 0. */
void ipasir_add(void *solver, int32_t lit_or_zero);

/* Makes a literal true for the next ipasir_solve only. */
void ipasir_assume(void *solver, int32_t lit);

/* 10 if the finished clauses and the assumptions have a model, 20 if not, 0 if the search was ended. */
int ipasir_solve(void *solver);

/* After 10: lit if it is true in the model, and -lit if it is false. Otherwise 0. */
int32_t ipasir_val(void *solver, int32_t lit);

/* After 20: 1 if the refutation used the assumption lit. Otherwise 0. */
int ipasir_failed(void *solver, int32_t lit);

/* The search calls terminate(data) every few milliseconds, and ends when it returns non-zero.
 * NULL removes the callback. A callback must not call the solver. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* The search passes its learned clauses of up to max_length literals to learn, each ended by 0 and
 * valid during that call only. NULL removes the callback. */
void ipasir_set_learn(void *solver, void *data, int max_length, void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}
#endif

#endif
