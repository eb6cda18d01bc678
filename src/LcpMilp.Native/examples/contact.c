/* A contact problem with two contacts: one solve, and then a loop of nearby ones. */
#include <stdio.h>

#include "lcpmilp.h"

int main(void)
{
    const double entries[] = {3, -1, -1, 3};
    const lcpmilp_matrix m = {LCPMILP_BY_ROWS, 2, 2, entries, NULL, NULL};
    double q[] = {-36, 16};

    lcpmilp_options options = lcpmilp_default_options();
    options.time_limit = 10;

    const lcpmilp_result *result = lcpmilp_solve_lcp(&m, q, NULL, NULL, &options);
    if (result->status == LCPMILP_SOLVED) {
        printf("z = (%g, %g)\n", result->z[0], result->z[1]);
    } else {
        printf("%s: %s\n", result->status_name, result->message);
    }
    lcpmilp_free_result(result);

    int failures = 0;
    lcpmilp_solver *solver = lcpmilp_new_solver();
    for (int step = 0; step < 1000; step++) {
        q[1] = 16 - 0.01 * step;
        result = lcpmilp_solve_next(solver, &m, q, NULL, NULL, &options);
        failures += result->status != LCPMILP_SOLVED;
        lcpmilp_free_result(result);
    }
    lcpmilp_free_solver(solver);

    printf("%d of 1000 steps failed\n", failures);
    return failures != 0;
}
