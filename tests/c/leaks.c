/* A million calls from four threads, which come and go, must leave the process no larger than the first tenth of them did. */
#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <unistd.h>

#include "check.h"

enum { THREADS = 4, ROUNDS = 10, CALLS = 1000000 / THREADS / ROUNDS, ORDER = 12 };

/* The least block of malloc is 32 bytes, so a leak in one call of a hundred would pass the first of these. */
static const double MOST_MALLOC_GROWTH = 256e3, MOST_RESIDENT_GROWTH = 16e6;

static double entries[ORDER][ORDER];
static const lcpmilp_matrix m = {LCPMILP_BY_ROWS, ORDER, ORDER, entries[0], NULL, NULL};
static const lcpmilp_matrix small = {LCPMILP_COMPRESSED_ROWS, 2, 2, (double[]){1, 1}, (int32_t[]){0, 1, 2}, (int32_t[]){0, 1}};

static const lcpmilp_result *call(int kind, lcpmilp_solver *solver, const double *q)
{
    const lcpmilp_lpcc lpcc = {.size = sizeof lpcc, .constraints = &small, .objective = (double[]){1, 1}};
    switch (kind) {
    case 0: return lcpmilp_solve_lcp(&m, NULL, NULL, NULL, NULL);
    case 1: return lcpmilp_solve_lpcc(&lpcc, NULL);
    case 2: return lcpmilp_solve_game(&small, &small, NULL);
    case 3: return lcpmilp_list_solutions(&small, q, NULL, NULL, INT64_MAX, NULL);
    default: return kind % 2 ? lcpmilp_solve_next(solver, &m, q, NULL, NULL, NULL) : lcpmilp_solve_lcp(&m, q, NULL, NULL, NULL);
    }
}

static void *work(void *unused)
{
    double q[ORDER];
    int wrong = 0;
    lcpmilp_solver *solver = NULL;
    for (int k = 0; k < CALLS; k++) {
        const int kind = k % 50;
        if (kind == 0) {
            lcpmilp_free_solver(solver);
            solver = lcpmilp_new_solver();
        }
        for (int i = 0; i < ORDER; i++) {
            q[i] = sin(i + 0.01 * k);
        }
        const lcpmilp_result *result = call(kind, solver, q);
        wrong += kind == 0 ? result->error != LCPMILP_INVALID_INPUT : result->count != 1;
        lcpmilp_free_result(result);
    }
    lcpmilp_free_solver(solver);
    CHECK(wrong == 0);
    return unused;
}

static double resident_bytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*d %ld", &pages) == 1 && fclose(file) == 0);
    return (double)pages * sysconf(_SC_PAGESIZE);
}

int main(void)
{
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++) {
            entries[i][j] = (i == j) + 1.0 / (1 + i + j);
        }
    }

    double allocated = 0, resident = 0;
    for (int round = 0; round < ROUNDS; round++) {
        pthread_t threads[THREADS];
        for (int t = 0; t < THREADS; t++) {
            CHECK(pthread_create(&threads[t], NULL, work, NULL) == 0);
        }
        for (int t = 0; t < THREADS; t++) {
            pthread_join(threads[t], NULL);
        }
        if (round == 0) {
            allocated = mallinfo2().uordblks;
            resident = resident_bytes();
        }
    }

    const double malloc_growth = mallinfo2().uordblks - allocated, resident_growth = resident_bytes() - resident;
    printf("after %d calls, malloc holds %+.0f bytes and the process %+.0f, from %.0f\n",
        THREADS * ROUNDS * CALLS, malloc_growth, resident_growth, resident);
    CHECK(malloc_growth < MOST_MALLOC_GROWTH);
    CHECK(resident_growth < MOST_RESIDENT_GROWTH);
    return summary();
}
