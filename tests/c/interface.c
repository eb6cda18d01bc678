/* Calls every function of lcpmilp.h, with good input and bad. The argument is a folder to write in. */
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <pthread.h>

#include "check.h"

/* Not symmetric, so that a layout that is read the wrong way round gives another answer. z = (1, 0, 2), w = (0, 2, 0). */
static const double by_rows[] = {4, 0, 1, 2, 3, 0, 0, 1, 5}, q[] = {-6, 0, -10};
static const lcpmilp_matrix m = {LCPMILP_BY_ROWS, 3, 3, by_rows, NULL, NULL};

static int near(double value, double wanted) { return fabs(value - wanted) < 1e-9; }

static int is_the_solution(const lcpmilp_result *result)
{
    const int is = result->error == LCPMILP_OK && result->status == LCPMILP_SOLVED && result->count == 1 && result->length == 3
        && near(result->z[0], 1) && result->z[1] == 0 && near(result->z[2], 2) && near(result->w[1], 2) && result->residual < 1e-9
        && strcmp(result->status_name, "solved") == 0 && result->reason == LCPMILP_NO_REASON && isnan(result->objective);
    lcpmilp_free_result(result);
    return is;
}

static int fails(const lcpmilp_result *result, lcpmilp_error error, const char *words)
{
    const int does = result->error == error && result->status == LCPMILP_UNKNOWN && !result->z && strstr(result->message, words);
    if (!does) {
        fprintf(stderr, "error %d: %s\n", result->error, result->message);
    }
    lcpmilp_free_result(result);
    return does;
}

static int ends(const lcpmilp_result *result, lcpmilp_status status, lcpmilp_reason reason, const char *reason_name)
{
    const int does = !result->error && result->status == status && result->reason == reason && !strcmp(result->reason_name, reason_name);
    lcpmilp_free_result(result);
    return does;
}

static const lcpmilp_result *solve(lcpmilp_matrix matrix) { return lcpmilp_solve_lcp(&matrix, q, NULL, NULL, NULL); }

static const lcpmilp_result *solve_with(lcpmilp_options options) { return lcpmilp_solve_lcp(&m, q, NULL, NULL, &options); }

static void every_layout_and_method_gives_the_solution(void)
{
    const lcpmilp_matrix layouts[] = {
        m,
        {LCPMILP_BY_COLUMNS, 3, 3, (double[]){4, 2, 0, 0, 3, 1, 1, 0, 5}, NULL, NULL},
        {LCPMILP_COMPRESSED_ROWS, 3, 3, (double[]){4, 1, 2, 3, 1, 5}, (int32_t[]){0, 2, 4, 6}, (int32_t[]){0, 2, 0, 1, 1, 2}},
        {LCPMILP_COMPRESSED_COLUMNS, 3, 3, (double[]){4, 2, 3, 1, 1, 5}, (int32_t[]){0, 2, 4, 6}, (int32_t[]){0, 1, 1, 2, 0, 2}},
        /* Out of order, with a repeat and a zero. */
        {LCPMILP_COMPRESSED_COLUMNS, 3, 3, (double[]){2, 1, 3, 3, 1, 0, 1, 5},
            (int32_t[]){0, 3, 6, 8}, (int32_t[]){1, 0, 0, 1, 2, 0, 0, 2}},
    };
    lcpmilp_solver *solver = lcpmilp_new_solver();
    for (size_t k = 0; k < sizeof layouts / sizeof *layouts; k++) {
        CHECK(is_the_solution(solve(layouts[k])));
        CHECK(is_the_solution(lcpmilp_solve_next(solver, &layouts[k], q, NULL, NULL, NULL)));
    }
    lcpmilp_free_solver(solver);

    const char *names[] = {[LCPMILP_ENQP] = "enqp", [LCPMILP_ENBLP] = "enblp", [LCPMILP_LEMKE] = "lemke", [LCPMILP_INTERIOR] = "interior"};
    lcpmilp_options options = lcpmilp_default_options();
    for (options.method = LCPMILP_ENQP; options.method <= LCPMILP_INTERIOR; options.method++) {
        const lcpmilp_result *result = solve_with(options);
        CHECK(strcmp(result->method, names[options.method]) == 0);
        CHECK(is_the_solution(result));
    }
}

static void bad_input_is_named(void)
{
    const int32_t starts[] = {0, 1, 2, 3}, indices[] = {0, 1, 2};
    const double values[] = {1, 1, 1}, spoilt[] = {1, 2, 3, 4, 5, NAN, 7, 8, 9};
    const lcpmilp_layout csr = LCPMILP_COMPRESSED_ROWS;
    const lcpmilp_error invalid = LCPMILP_INVALID_INPUT;
    CHECK(fails(lcpmilp_solve_lcp(NULL, q, NULL, NULL, NULL), invalid, "M is NULL"));
    CHECK(fails(lcpmilp_solve_lcp(&m, NULL, NULL, NULL, NULL), invalid, "q is NULL"));
    CHECK(fails(lcpmilp_solve_lcp(&m, spoilt + 3, NULL, NULL, NULL), invalid, "q[2] is NaN"));
    CHECK(fails(lcpmilp_solve_lcp(&m, q, spoilt, values, NULL), invalid, "lower[1] = 2 is above upper[1] = 1"));
    CHECK(fails(lcpmilp_solve_next(NULL, &m, q, NULL, NULL, NULL), invalid, "solver is NULL"));
    CHECK(fails(lcpmilp_solve_lpcc(NULL, NULL), invalid, "problem is NULL"));
    CHECK(fails(lcpmilp_check_proof(&m, q, NULL, NULL), invalid, "path is NULL"));
    CHECK(fails(solve((lcpmilp_matrix){LCPMILP_BY_ROWS, 3, 3, spoilt, NULL, NULL}), invalid, "M[1, 2] is NaN"));
    CHECK(fails(solve((lcpmilp_matrix){LCPMILP_BY_COLUMNS, 3, 3, spoilt, NULL, NULL}), invalid, "M[2, 1] is NaN"));
    CHECK(fails(solve((lcpmilp_matrix){LCPMILP_BY_ROWS, 3, 2, by_rows, NULL, NULL}), invalid, "not square"));
    CHECK(fails(solve((lcpmilp_matrix){LCPMILP_BY_ROWS, -3, 3, by_rows, NULL, NULL}), invalid, "negative size"));
    CHECK(fails(solve((lcpmilp_matrix){LCPMILP_BY_ROWS, 3, 3, NULL, NULL, NULL}), invalid, "M.values is NULL"));
    CHECK(fails(solve((lcpmilp_matrix){LCPMILP_BY_ROWS, 70000, 70000, by_rows, NULL, NULL}), invalid, "too large"));
    CHECK(fails(solve((lcpmilp_matrix){(lcpmilp_layout)9, 3, 3, by_rows, NULL, NULL}), invalid, "unknown layout 9"));
    CHECK(fails(solve((lcpmilp_matrix){csr, 3, 3, values, NULL, indices}), invalid, "M.starts is NULL"));
    CHECK(fails(solve((lcpmilp_matrix){csr, 3, 3, values, (int32_t[]){1, 2, 3, 4}, indices}), invalid, "M.starts[0] is 1"));
    CHECK(fails(solve((lcpmilp_matrix){csr, 3, 3, values, (int32_t[]){0, 2, 1, 3}, indices}), invalid, "M.starts[2] is 1"));
    CHECK(fails(solve((lcpmilp_matrix){csr, 3, 3, values, starts, (int32_t[]){0, 3, 2}}), invalid, "M[1, 3] lies outside"));
    CHECK(fails(solve((lcpmilp_matrix){csr, 3, 3, spoilt + 3, starts, indices}), invalid, "M[2, 2] is NaN"));

    lcpmilp_options options = lcpmilp_default_options();
    options.node_limit = -1;
    CHECK(fails(solve_with(options), invalid, "node_limit must not be negative, but is -1"));
    options = lcpmilp_default_options();
    options.time_limit = NAN;
    CHECK(fails(solve_with(options), invalid, "time_limit must"));
    CHECK(fails(solve_with((lcpmilp_options){0}), invalid, "options.size is 0"));
    lcpmilp_free_result(NULL);
    lcpmilp_free_solver(NULL);
}

static void options_of_another_release_work(void)
{
    struct { lcpmilp_options known; double later; } newer = {.later = 7};
    lcpmilp_init_options(&newer.known, sizeof newer);
    CHECK(is_the_solution(lcpmilp_solve_lcp(&m, q, NULL, NULL, &newer.known)));
    newer.later = 7;
    CHECK(fails(lcpmilp_solve_lcp(&m, q, NULL, NULL, &newer.known), LCPMILP_UNSUPPORTED, "this release"));

    /* A shorter struct is neither written nor read past its end. */
    const size_t first_size = offsetof(lcpmilp_options, user_data) + sizeof(void *);
    memset(&newer, 0xFF, sizeof newer);
    lcpmilp_init_options(&newer.known, first_size);
    CHECK(((unsigned char *)&newer)[first_size] == 0xFF);
    CHECK(is_the_solution(lcpmilp_solve_lcp(&m, q, NULL, NULL, &newer.known)));
}

static int count_routes(void *count, const char *line)
{
    *(int *)count += strstr(line, "block-pivoting: solved") != NULL;
    return 0;
}

static void the_log_names_the_route(void)
{
    int count = 0;
    lcpmilp_options options = lcpmilp_default_options();
    options.log = count_routes;
    options.log_data = &count;
    CHECK(is_the_solution(solve_with(options)));
    CHECK(count == 1);
}

static void a_start_saves_the_pivots(void)
{
    lcpmilp_options options = lcpmilp_default_options();
    options.pivot_limit = 0;
    CHECK(ends(solve_with(options), LCPMILP_UNKNOWN, LCPMILP_PIVOT_LIMIT, "pivot-limit"));

    lcpmilp_solver *solver = lcpmilp_new_solver();
    CHECK(is_the_solution(lcpmilp_solve_next(solver, &m, q, NULL, NULL, NULL)));
    CHECK(is_the_solution(lcpmilp_solve_next(solver, &m, q, NULL, NULL, &options)));
    lcpmilp_free_solver(solver);

    options.start = (double[]){1, 0, 1};
    CHECK(is_the_solution(solve_with(options)));
    CHECK(fails(lcpmilp_solve_game(&m, &m, &options), LCPMILP_UNSUPPORTED, "a start applies"));
}

static void friction_scales_the_bounds(void)
{
    const lcpmilp_matrix block = {LCPMILP_BY_ROWS, 2, 2, (double[]){1, 0, 0, 1}, NULL, NULL};
    const double load[] = {-10, -8}, lower[] = {0, -0.5}, upper[] = {INFINITY, 0.5};
    lcpmilp_options options = lcpmilp_default_options();
    options.friction_index = (int32_t[]){-1, 0};
    const lcpmilp_result *result = lcpmilp_solve_lcp(&block, load, lower, upper, &options);
    CHECK(result->status == LCPMILP_SOLVED && near(result->z[0], 10) && near(result->z[1], 5) && !result->nearest);
    lcpmilp_free_result(result);
    CHECK(fails(lcpmilp_list_solutions(&block, load, lower, upper, 10, &options), LCPMILP_UNSUPPORTED, "with friction"));
    CHECK(fails(lcpmilp_solve_game(&block, &block, &options), LCPMILP_UNSUPPORTED, "friction_index"));
}

static void a_limit_leaves_the_nearest_point(void)
{
    lcpmilp_options options = lcpmilp_default_options();
    options.pivot_limit = 0;
    const lcpmilp_result *result = solve_with(options);
    CHECK(!result->z && result->count == 0 && result->nearest && result->nearest_length == 3 && result->nearest_residual > 0);
    lcpmilp_free_result(result);
}

static void bounds_make_a_mixed_lcp(void)
{
    const lcpmilp_result *result = lcpmilp_solve_lcp(&m, q, (double[]){0, -INFINITY, 0}, (double[]){0.75, INFINITY, 1}, NULL);
    CHECK(result->status == LCPMILP_SOLVED && result->z[0] == 0.75 && near(result->z[1], -0.5) && result->z[2] == 1);
    lcpmilp_free_result(result);
}

static void an_lpcc_is_optimised(void)
{
    const lcpmilp_matrix sum = {LCPMILP_BY_ROWS, 1, 2, (double[]){1, 1}, NULL, NULL};
    lcpmilp_lpcc problem = {.size = sizeof problem, .constraints = &sum, .pairs = (int32_t[]){0, 1}, .pair_count = 1};
    problem.objective = (double[]){-1, -2};
    const lcpmilp_result *result = lcpmilp_solve_lpcc(&problem, NULL);
    CHECK(result->status == LCPMILP_UNBOUNDED && result->ray && result->ray[0] + result->ray[1] > 0);
    lcpmilp_free_result(result);

    problem.row_upper = (double[]){2.5};
    result = lcpmilp_solve_lpcc(&problem, NULL);
    CHECK(result->status == LCPMILP_OPTIMAL && near(result->objective, -5) && near(result->bound, -5) && near(result->x[1], 2.5));
    CHECK(!result->ray && !result->z && result->length == 2);
    lcpmilp_free_result(result);

    problem.pair_count = -1;
    CHECK(fails(lcpmilp_solve_lpcc(&problem, NULL), LCPMILP_INVALID_INPUT, "pairs has the negative length"));
}

static void an_optimum_has_duals(void)
{
    const lcpmilp_matrix row = {LCPMILP_BY_ROWS, 1, 2, (double[]){1, 2}, NULL, NULL};
    const lcpmilp_lpcc problem = {
        .size = sizeof problem, .constraints = &row, .row_upper = (double[]){4}, .objective = (double[]){-1, -3},
        .pairs = (int32_t[]){0, 1}, .pair_count = 1,
    };
    const lcpmilp_result *result = lcpmilp_solve_lpcc(&problem, NULL);
    CHECK(result->row_count == 1 && result->row_duals[0] == -1.5 && result->reduced_costs[0] == 0.5 && result->reduced_costs[1] == 0);
    lcpmilp_free_result(result);
}

static void a_solution_is_differentiated(void)
{
    const lcpmilp_matrix upper = {LCPMILP_BY_ROWS, 2, 2, (double[]){1, 1, 0, 1}, NULL, NULL};
    const double constants[] = {-2, -1}, unit[] = {0, 1};
    lcpmilp_derivative *derivative = NULL;
    CHECK(fails(lcpmilp_new_derivative(&upper, constants, unit, NULL, NULL, &derivative), LCPMILP_INVALID_INPUT, "no solution"));
    CHECK(fails(lcpmilp_vjp(derivative, unit), LCPMILP_INVALID_INPUT, "derivative is NULL"));
    lcpmilp_free_result(lcpmilp_new_derivative(&upper, constants, (double[]){1, 1}, NULL, NULL, &derivative));
    const lcpmilp_result *forward = lcpmilp_jvp(derivative, unit, NULL), *backward = lcpmilp_vjp(derivative, unit);
    CHECK(!forward->error && !forward->one_sided && forward->z[0] == 1 && forward->z[1] == -1);
    CHECK(!backward->error && backward->z[0] == 0 && backward->z[1] == -1);
    lcpmilp_free_result(forward);
    lcpmilp_free_result(backward);
    lcpmilp_free_derivative(derivative);
}

static void lists_hold_every_point(void)
{
    const lcpmilp_matrix identity = {LCPMILP_BY_ROWS, 2, 2, (double[]){1, 0, 0, 1}, NULL, NULL};
    const lcpmilp_matrix negated = {LCPMILP_BY_ROWS, 2, 2, (double[]){-1, 0, 0, -1}, NULL, NULL};
    const lcpmilp_result *result = lcpmilp_list_equilibria(&identity, &identity, INT64_MAX, NULL);
    CHECK(result->count == 3 && result->complete && result->finite == 1 && result->length == 2 && result->y_length == 2);
    CHECK(near(result->payoffs[0] + result->payoffs[2] + result->payoffs[4], 2.5));
    lcpmilp_free_result(result);

    result = lcpmilp_solve_game(&identity, &negated, NULL);
    CHECK(result->count == 1 && near(result->x[0], 0.5) && near(result->y[1], 0.5) && near(result->payoffs[1], -0.5));
    lcpmilp_free_result(result);

    result = lcpmilp_list_solutions(&negated, (double[]){1, 2}, NULL, NULL, 3, NULL);
    CHECK(result->count == 3 && !result->complete && result->finite == -1 && near(result->z[5] + result->w[5], 2));
    lcpmilp_free_result(result);
}

static void a_proof_is_written_and_checked(const char *folder)
{
    const lcpmilp_matrix none = {LCPMILP_BY_ROWS, 2, 2, (double[]){0, 1, 0, 1}, NULL, NULL};
    char path[4096];
    snprintf(path, sizeof path, "%s/pr\xC3\xBC" "fung.jsonl", folder);
    lcpmilp_options options = lcpmilp_default_options();
    options.proof_path = path;
    CHECK(ends(lcpmilp_solve_lcp(&none, (double[]){-1, 1}, NULL, NULL, &options), LCPMILP_NO_SOLUTION, LCPMILP_NO_REASON, ""));
    CHECK(ends(lcpmilp_check_proof(&none, (double[]){-1, 1}, path, NULL), LCPMILP_NO_SOLUTION, LCPMILP_NO_REASON, ""));
    CHECK(ends(lcpmilp_check_proof(&none, (double[]){1, 1}, path, NULL), LCPMILP_UNKNOWN, LCPMILP_NO_REASON, ""));
    CHECK(remove(path) == 0);
    CHECK(fails(lcpmilp_check_proof(&m, q, path, NULL), LCPMILP_FILE_ERROR, "fung.jsonl"));
}

struct watch { pthread_t caller; int calls, elsewhere; };

static int cancel_at_third_call(void *user_data, const lcpmilp_progress *progress)
{
    struct watch *watch = user_data;
    watch->elsewhere += !pthread_equal(pthread_self(), watch->caller) || !(progress->seconds > 0);
    return ++watch->calls == 3;
}

/* A market split problem with 8 equations in 70 binaries, which no known method settles in minutes. */
static void a_long_solve_is_cancelled_from_the_calling_thread(void)
{
    enum { BINARIES = 70, ORDER = BINARIES + 16 };
    static double entries[ORDER][ORDER], constants[ORDER];
    uint32_t state = 1;
    for (int j = 0; j < BINARIES; j++) {
        entries[j][j] = -1;
        constants[j] = 1;
        for (int i = BINARIES; i < ORDER; i += 2) {
            state = state * 1664525 + 1013904223;
            entries[i][j] = (state >> 16) % 100;
            entries[i + 1][j] = -entries[i][j];
            constants[i + 1] += entries[i][j] / 2;
        }
    }
    for (int i = BINARIES; i < ORDER; i += 2) {
        constants[i + 1] = floor(constants[i + 1]);
        constants[i] = -constants[i + 1];
    }

    const lcpmilp_matrix hard = {LCPMILP_BY_ROWS, ORDER, ORDER, entries[0], NULL, NULL};
    struct watch watch = {pthread_self(), 0, 0};
    lcpmilp_options options = lcpmilp_default_options();
    options.threads = 4;
    options.time_limit = 60;
    options.callback = cancel_at_third_call;
    options.user_data = &watch;
    lcpmilp_solver *solver = lcpmilp_new_solver();
    CHECK(ends(lcpmilp_solve_next(solver, &hard, constants, NULL, NULL, &options), LCPMILP_UNKNOWN, LCPMILP_CANCELLED, "cancelled"));
    CHECK(watch.calls == 3 && watch.elsewhere == 0);
    CHECK(is_the_solution(lcpmilp_solve_next(solver, &m, q, NULL, NULL, &options)));
    lcpmilp_free_solver(solver);

    options = lcpmilp_default_options();
    options.time_limit = 0.01;
    CHECK(ends(lcpmilp_solve_lcp(&hard, constants, NULL, NULL, &options), LCPMILP_UNKNOWN, LCPMILP_TIME_LIMIT, "time-limit"));
}

static void the_callers_arithmetic_does_not_matter(void)
{
    lcpmilp_options options = lcpmilp_default_options();
    options.method = LCPMILP_ENQP;
    fesetround(FE_UPWARD);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const lcpmilp_result *result = solve_with(options), *refused = lcpmilp_solve_lcp(&m, (double[]){0, NAN, 0}, NULL, NULL, NULL);
    fedisableexcept(FE_ALL_EXCEPT);
    volatile double one = 1, tiny = 1e-30;
    CHECK(one + tiny > one);
    fesetround(FE_TONEAREST);
    CHECK(is_the_solution(result));
    CHECK(fails(refused, LCPMILP_INVALID_INPUT, "q[1] is NaN"));
}

int main(int count, char **arguments)
{
    CHECK(strchr(lcpmilp_version(), '.'));
    every_layout_and_method_gives_the_solution();
    bad_input_is_named();
    options_of_another_release_work();
    the_log_names_the_route();
    a_start_saves_the_pivots();
    bounds_make_a_mixed_lcp();
    friction_scales_the_bounds();
    a_limit_leaves_the_nearest_point();
    an_lpcc_is_optimised();
    an_optimum_has_duals();
    a_solution_is_differentiated();
    lists_hold_every_point();
    a_proof_is_written_and_checked(count > 1 ? arguments[1] : ".");
    a_long_solve_is_cancelled_from_the_calling_thread();
    the_callers_arithmetic_does_not_matter();
    return summary();
}
