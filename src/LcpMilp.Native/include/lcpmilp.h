/*
 * LcpMilp: linear complementarity problems, from C99 or C++. MIT licence.
 *
 *     const double entries[] = {3, -1, -1, 3}, q[] = {-36, 16};
 *     const lcpmilp_matrix m = {LCPMILP_BY_ROWS, 2, 2, entries, NULL, NULL};
 *     const lcpmilp_result *result = lcpmilp_solve_lcp(&m, q, NULL, NULL, NULL);
 *     if (result->status == LCPMILP_SOLVED) printf("%g %g\n", result->z[0], result->z[1]);
 *     lcpmilp_free_result(result);
 *
 * - A function that returns a result never returns NULL. A failure is a result whose error is set. Free each result once.
 * - Input is read during the call only, and never written to. Indices start at 0. Text is UTF-8.
 * - Any number of threads may call at once, and so may the child of a fork.
 * - Later releases only add functions, values at the end of an enum, and fields at the end of a struct that has a size
 *   or that the library allocates. A compiled program keeps working with them.
 */
#ifndef LCPMILP_H
#define LCPMILP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of the library that is loaded, such as "0.3.0". */
const char *lcpmilp_version(void);

/* ---- Matrices ---- */

typedef enum lcpmilp_layout {
    LCPMILP_BY_ROWS = 0,           /* dense, as in C: entry (i, j) is values[i * columns + j] */
    LCPMILP_BY_COLUMNS = 1,        /* dense, as in Fortran and Eigen: entry (i, j) is values[j * rows + i] */
    LCPMILP_COMPRESSED_ROWS = 2,   /* CSR: row i has values[k] in column indices[k], for starts[i] <= k < starts[i + 1] */
    LCPMILP_COMPRESSED_COLUMNS = 3 /* CSC: the same with rows and columns exchanged */
} lcpmilp_layout;

/* Entries must be finite. A compressed matrix may hold zeros and have its indices in any order; repeats are summed. */
typedef struct lcpmilp_matrix {
    lcpmilp_layout layout;
    int32_t rows;
    int32_t columns;
    const double *values;
    const int32_t *starts;  /* compressed only: one per row (or column) and one more, rising from 0 */
    const int32_t *indices; /* compressed only */
} lcpmilp_matrix;

/* ---- Options ---- */

typedef enum lcpmilp_method {
    LCPMILP_AUTO = 0, /* chooses for you, and settles any problem */
    LCPMILP_ENQP = 1,
    LCPMILP_ENBLP = 2,
    LCPMILP_LEMKE = 3,
    LCPMILP_INTERIOR = 4
} lcpmilp_method;

/* The work so far. The objective and the bound are those of an LPCC, and NaN while there is none. */
typedef struct lcpmilp_progress {
    double seconds;
    int64_t pivots;
    int64_t nodes;
    double objective;
    double bound;
} lcpmilp_progress;

/*
 * Called about ten times a second, and only on the thread that called the library. Return 0 to go on, or anything else to end
 * the solve with the reason LCPMILP_CANCELLED. It must return: no C++ exception and no longjmp may leave it.
 */
typedef int (*lcpmilp_callback)(void *user_data, const lcpmilp_progress *progress);

/*
 * Receives one line of the log, without its line break: what was recognised, and each route with its time and outcome. The wording
 * may change, and the text lasts for the call only. It is called and must return as an lcpmilp_callback does.
 */
typedef int (*lcpmilp_log_function)(void *log_data, const char *line);

/* Begin with lcpmilp_default_options(), and change what you need. Passing NULL for the options means the defaults. */
typedef struct lcpmilp_options {
    size_t size; /* of this struct as you compiled it; fields that are added later then keep their defaults */
    lcpmilp_method method;
    int32_t threads;           /* the most to use; 0, the default, is one per core */
    double time_limit;         /* in seconds; the default is INFINITY */
    int64_t node_limit;        /* the default is INT64_MAX */
    int64_t pivot_limit;       /* the default is INT64_MAX */
    int64_t memory_limit;      /* the bytes of open nodes at which a search goes depth first; the default is 256 MiB */
    int64_t seed;              /* from 0 to INT32_MAX; with one thread, the same input and seed give the same answer */
    double tolerance;          /* the largest residual that counts as solved; the default is 1e-9 */
    double gap;                /* the relative gap at which the search of an LPCC may end; the default is 0 */
    const double *start;       /* NULL, or the z or x of a nearby LCP or LPCC of the same size to start from; for LCPMILP_AUTO */
    const char *proof_path;    /* NULL, or the file to write an exact proof to; not for games or quadratic objectives */
    lcpmilp_callback callback; /* NULL, or a function that sees the progress and may cancel */
    void *user_data;           /* passed to the callback */

    /* For LCPMILP_AUTO: NULL, or a file that keeps the state of a long search, and that the search resumes from if it exists. */
    const char *checkpoint_path;
    double checkpoint_interval; /* the seconds between two checkpoints; the default is 10 */

    lcpmilp_log_function log; /* NULL, or a function that receives the log */
    void *log_data;           /* passed to it */

    /*
     * For lcpmilp_solve_lcp and lcpmilp_solve_next: NULL, or for each variable -1 or the variable whose value multiplies its bounds,
     * like findex in ODE and Bullet. Those bounds must be finite, and that variable must have plain bounds that are not negative.
     */
    const int32_t *friction_index;
} lcpmilp_options;

/* Sets the first `size` bytes of *options to the defaults. For languages that cannot use the function below. */
void lcpmilp_init_options(lcpmilp_options *options, size_t size);

static inline lcpmilp_options lcpmilp_default_options(void)
{
    lcpmilp_options options;
    lcpmilp_init_options(&options, sizeof options);
    return options;
}

/* ---- Results ---- */

typedef enum lcpmilp_error {
    LCPMILP_OK = 0,
    LCPMILP_INVALID_INPUT = 1, /* a size, index, number or option is wrong */
    LCPMILP_UNSUPPORTED = 2,   /* the method or an option does not apply to this problem */
    LCPMILP_FILE_ERROR = 3,    /* a file could not be read or written */
    LCPMILP_OUT_OF_MEMORY = 4,
    LCPMILP_INTERNAL_ERROR = 5 /* a fault in the library or in its installation */
} lcpmilp_error;

/* What was concluded. */
typedef enum lcpmilp_status {
    LCPMILP_UNKNOWN = 0,     /* nothing; see reason, or error */
    LCPMILP_SOLVED = 1,      /* the point passed the check on your data */
    LCPMILP_INFEASIBLE = 2,  /* no point meets the linear constraints */
    LCPMILP_NO_SOLUTION = 3, /* some points meet them, but none is complementary */
    LCPMILP_OPTIMAL = 4,     /* the point passed the check and minimises the objective */
    LCPMILP_UNBOUNDED = 5    /* the objective falls without end */
} lcpmilp_status;

/* Why a solve stopped short. A limit is no error. */
typedef enum lcpmilp_reason {
    LCPMILP_NO_REASON = 0,
    LCPMILP_TIME_LIMIT = 1,
    LCPMILP_NODE_LIMIT = 2,
    LCPMILP_PIVOT_LIMIT = 3,
    LCPMILP_CANCELLED = 4,
    LCPMILP_NUMERICAL_TROUBLE = 5,
    LCPMILP_INCOMPLETE_METHOD = 6, /* a method that cannot settle every problem gave up, as Lemke's does on a ray */
    LCPMILP_GAP_LIMIT = 8          /* the point is within options.gap of the bound */
} lcpmilp_reason;

/* Text is never NULL, but may be empty. A vector that does not apply is NULL, and a number that does not is NaN. */
typedef struct lcpmilp_result {
    lcpmilp_error error;
    lcpmilp_status status;
    lcpmilp_reason reason;
    int32_t proven;          /* 1 if the status passed a check in exact arithmetic */
    const char *message;     /* the place and cause of an error, or else a sentence that adds to the status; its wording may change */
    const char *status_name; /* such as "no-solution", as in the JSON of the lcp command */
    const char *reason_name; /* such as "time-limit" */
    const char *method;      /* what answered, such as "block-pivoting" */

    int64_t count;    /* the number of points: 0 or 1, or any number in a list, where each vector holds them one after the other */
    int32_t length;   /* the entries of one z, w, x or ray */
    int32_t y_length; /* the entries of one y */
    const double *z;  /* the solution of an LCP */
    const double *w;  /* q + Mz */
    const double *x;  /* the best point of an LPCC, also at a limit; or the row player's probabilities */
    const double *y;  /* the column player's probabilities */
    const double *payoffs; /* two per equilibrium: the row player's and the column player's */
    const double *ray;     /* of an unbounded LPCC: x + t * ray is feasible for all t >= 0, and the objective falls along it */

    double residual;  /* how far the point is from a solution; in a list of an LCP's solutions, the largest */
    double objective; /* of an LPCC at x */
    double bound;     /* a lower bound on an LPCC's optimum */
    double gap;       /* (objective - bound) / max(1, |objective|) */
    double seconds;
    int64_t pivots;
    int64_t nodes;

    int32_t complete; /* of a list: 1 if it holds every vertex solution */
    int32_t finite;   /* of a list: 1 if there are finitely many solutions, 0 if not, and -1 if that is not known */

    /* Of an LCP whose status is LCPMILP_UNKNOWN: the best point met, within its bounds. It is no solution, and z stays NULL. */
    const double *nearest;
    double nearest_residual;
    int32_t nearest_length;

    int32_t one_sided; /* of a derivative: 1 if the point is degenerate */

    /* Of an LPCC's optimum, while its integers and the zero member of each pair stay as they are. */
    const double *row_duals;     /* the rate at which the objective changes with each row's active bound */
    const double *reduced_costs; /* the objective's slope less A'row_duals; as long as x */
    int32_t row_count;           /* the entries of row_duals */
} lcpmilp_result;

/* Frees a result with its vectors and text. NULL is allowed. */
void lcpmilp_free_result(const lcpmilp_result *result);

/* ---- LCPs and mixed LCPs ---- */

/*
 * Finds z >= 0 with w = q + Mz >= 0 and z'w = 0, or shows that there is none.
 *
 * With lower or upper it is a mixed LCP: lower <= z <= upper, and w[i] is >= 0 where z[i] is at its lower bound, <= 0 at its
 * upper bound, and 0 between. Bounds may be infinite. NULL means zeros for lower, and no bounds for upper.
 */
const lcpmilp_result *lcpmilp_solve_lcp(
    const lcpmilp_matrix *m, const double *q, const double *lower, const double *upper, const lcpmilp_options *options);

/* Lists the solutions that are vertices, and stops at `most` of them. Pass INT64_MAX for all. */
const lcpmilp_result *lcpmilp_list_solutions(
    const lcpmilp_matrix *m, const double *q, const double *lower, const double *upper, int64_t most, const lcpmilp_options *options);

/*
 * Checks a proof file against an LCP, in exact arithmetic. If it holds, proven is 1 and status is what it proves. If not, status
 * is LCPMILP_UNKNOWN and message names the line that fails. Of the options, only the callback and the time limit are used.
 */
const lcpmilp_result *lcpmilp_check_proof(const lcpmilp_matrix *m, const double *q, const char *path, const lcpmilp_options *options);

/* ---- A loop of nearby LCPs ---- */

/* Keeps a workspace and the last answer. It serves one thread at a time. */
typedef struct lcpmilp_solver lcpmilp_solver;

/* NULL if there is no memory, or the installation is faulty; lcpmilp_solve_next then reports the error. */
lcpmilp_solver *lcpmilp_new_solver(void);

/* Like lcpmilp_solve_lcp, but without options.start it starts from the solver's last solution, if that has the same order. */
const lcpmilp_result *lcpmilp_solve_next(
    lcpmilp_solver *solver, const lcpmilp_matrix *m, const double *q, const double *lower, const double *upper,
    const lcpmilp_options *options);

/* NULL is allowed. The solver's results stay valid. */
void lcpmilp_free_solver(lcpmilp_solver *solver);

/* ---- Derivatives ---- */

/* The factors at one solution of an LCP or a mixed LCP. It serves one thread at a time, in the process that made it. */
typedef struct lcpmilp_derivative lcpmilp_derivative;

/* Sets *derivative, or on an error NULL: z must be a solution, and M nonsingular on the variables between their bounds. */
const lcpmilp_result *lcpmilp_new_derivative(
    const lcpmilp_matrix *m, const double *q, const double *z, const double *lower, const double *upper, lcpmilp_derivative **derivative);

/* The result's z is the rate of the solution as q moves along dq, and M along dm unless that is NULL. */
const lcpmilp_result *lcpmilp_jvp(lcpmilp_derivative *derivative, const double *dq, const lcpmilp_matrix *dm);

/* The result's z is gq, the gradient of g'z with respect to q. That with respect to M has the entries gq[i] * z[j]. */
const lcpmilp_result *lcpmilp_vjp(lcpmilp_derivative *derivative, const double *g);

/* NULL is allowed. */
void lcpmilp_free_derivative(lcpmilp_derivative *derivative);

/* ---- LPCCs ---- */

/*
 * Minimise c'x + x'Qx / 2 with row_lower <= Ax <= row_upper, lower <= x <= upper, and complementary pairs.
 * Begin with `lcpmilp_lpcc problem = {sizeof problem};`, which leaves out every other part.
 */
typedef struct lcpmilp_lpcc {
    size_t size;
    const lcpmilp_matrix *constraints; /* A, with one column per variable; it may have no rows, but must be given */
    const double *row_lower;           /* NULL for none */
    const double *row_upper;           /* NULL for none */
    const double *lower;               /* NULL for zeros */
    const double *upper;               /* NULL for none */
    const double *objective;           /* c; with neither c nor Q, any feasible point is a solution */
    const lcpmilp_matrix *quadratic;   /* Q, which need not be convex; or NULL */
    const int32_t *pairs;              /* two variables per pair: both are nonnegative, and one is zero */
    const int32_t *integers;           /* the variables that must be whole numbers */
    int32_t pair_count;
    int32_t integer_count;
} lcpmilp_lpcc;

/* Solves to global optimality. */
const lcpmilp_result *lcpmilp_solve_lpcc(const lcpmilp_lpcc *problem, const lcpmilp_options *options);

/* ---- Games ---- */

/* Finds a Nash equilibrium. The row player receives a(i, j) and the column player b(i, j), and both maximise. */
const lcpmilp_result *lcpmilp_solve_game(const lcpmilp_matrix *a, const lcpmilp_matrix *b, const lcpmilp_options *options);

/* Lists the extreme equilibria, and stops at `most` of them. Pass INT64_MAX for all. */
const lcpmilp_result *lcpmilp_list_equilibria(
    const lcpmilp_matrix *a, const lcpmilp_matrix *b, int64_t most, const lcpmilp_options *options);

#ifdef __cplusplus
}
#endif

#endif
