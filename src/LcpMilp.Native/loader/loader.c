/*
 * liblcpmilp.so. Compiled .NET code cannot choose its instruction set at run time, so the solver is built twice, as an engine
 * with AVX2 and one without. This loads the one that suits the processor from its own folder, and passes each call on.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>

#include "lcpmilp.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <xmmintrin.h>

/* The x86-64-v3 level, for which the AVX2 engine is compiled. */
static int has_avx2(void)
{
    unsigned a, b, basic = 0, extended = 0, d;
    __get_cpuid(1, &a, &b, &basic, &d);
    __get_cpuid(0x80000001, &a, &b, &extended, &d);
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi")
        && __builtin_cpu_supports("bmi2") && (basic & bit_MOVBE) && (basic & bit_F16C) && (extended & bit_LZCNT);
}

/* Simulators often flush tiny numbers to zero or trap on infinity. The solver's checks need IEEE arithmetic with neither. */
typedef unsigned arithmetic;

static arithmetic use_default_arithmetic(void)
{
    const arithmetic callers = _mm_getcsr();
    _mm_setcsr(_MM_MASK_MASK);
    return callers;
}

static void restore_arithmetic(arithmetic callers) { _mm_setcsr(callers); }
#else
static int has_avx2(void) { return 0; }

typedef fenv_t arithmetic;

static arithmetic use_default_arithmetic(void)
{
    arithmetic callers;
    fegetenv(&callers);
    fesetenv(FE_DFL_ENV);
    return callers;
}

static void restore_arithmetic(arithmetic callers) { fesetenv(&callers); }
#endif

#define FOR_EACH_FUNCTION(DO) \
    DO(version) DO(init_options) DO(free_result) DO(solve_lcp) DO(list_solutions) DO(check_proof) \
    DO(new_solver) DO(solve_next) DO(free_solver) DO(solve_lpcc) DO(solve_game) DO(list_equilibria)

#define DECLARE(name) __typeof__(lcpmilp_##name) *name;
static struct { FOR_EACH_FUNCTION(DECLARE) } engine;

static char folder[PATH_MAX];
static char fault[2 * PATH_MAX];

static const lcpmilp_result not_loaded = {
    .error = LCPMILP_INTERNAL_ERROR, .message = fault, .status_name = "unknown", .reason_name = "", .method = "",
    .residual = NAN, .objective = NAN, .bound = NAN, .gap = NAN, .finite = -1,
};

/* Runs when the library is loaded, as the path may be relative and the program may change its working folder. */
__attribute__((constructor(101))) static void find_folder(void)
{
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) {
        *strrchr(folder, '/') = '\0';
    }
}

static void load(void)
{
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/liblcpmilp-%s.so", folder, has_avx2() ? "avx2" : "portable");
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    int is_whole = library != NULL;
#define FIND(name) is_whole = is_whole && (engine.name = dlsym(library, "lcpmilp_engine_" #name));
    FOR_EACH_FUNCTION(FIND)
    if (!is_whole) {
        snprintf(fault, sizeof fault, "the engine that belongs beside liblcpmilp.so cannot be loaded: %s", dlerror());
    }
}

static int is_loaded(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return fault[0] == '\0';
}

#define RETURN_RESULT_OF(call) \
    const arithmetic callers = use_default_arithmetic(); \
    const lcpmilp_result *result = is_loaded() ? engine.call : &not_loaded; \
    restore_arithmetic(callers); \
    return result

const char *lcpmilp_version(void) { return is_loaded() ? engine.version() : ""; }

void lcpmilp_init_options(lcpmilp_options *options, size_t size)
{
    if (is_loaded()) {
        engine.init_options(options, size);
    } else if (options) {
        memset(options, 0, size);
    }
}

void lcpmilp_free_result(const lcpmilp_result *result)
{
    if (is_loaded()) {
        engine.free_result(result);
    }
}

lcpmilp_solver *lcpmilp_new_solver(void) { return is_loaded() ? engine.new_solver() : NULL; }

void lcpmilp_free_solver(lcpmilp_solver *solver)
{
    if (is_loaded()) {
        engine.free_solver(solver);
    }
}

const lcpmilp_result *lcpmilp_solve_lcp(
    const lcpmilp_matrix *m, const double *q, const double *lower, const double *upper, const lcpmilp_options *options)
{
    RETURN_RESULT_OF(solve_lcp(m, q, lower, upper, options));
}

const lcpmilp_result *lcpmilp_list_solutions(
    const lcpmilp_matrix *m, const double *q, const double *lower, const double *upper, int64_t most, const lcpmilp_options *options)
{
    RETURN_RESULT_OF(list_solutions(m, q, lower, upper, most, options));
}

const lcpmilp_result *lcpmilp_check_proof(const lcpmilp_matrix *m, const double *q, const char *path, const lcpmilp_options *options)
{
    RETURN_RESULT_OF(check_proof(m, q, path, options));
}

const lcpmilp_result *lcpmilp_solve_next(
    lcpmilp_solver *solver, const lcpmilp_matrix *m, const double *q, const double *lower, const double *upper,
    const lcpmilp_options *options)
{
    RETURN_RESULT_OF(solve_next(solver, m, q, lower, upper, options));
}

const lcpmilp_result *lcpmilp_solve_lpcc(const lcpmilp_lpcc *problem, const lcpmilp_options *options)
{
    RETURN_RESULT_OF(solve_lpcc(problem, options));
}

const lcpmilp_result *lcpmilp_solve_game(const lcpmilp_matrix *a, const lcpmilp_matrix *b, const lcpmilp_options *options)
{
    RETURN_RESULT_OF(solve_game(a, b, options));
}

const lcpmilp_result *lcpmilp_list_equilibria(
    const lcpmilp_matrix *a, const lcpmilp_matrix *b, int64_t most, const lcpmilp_options *options)
{
    RETURN_RESULT_OF(list_equilibria(a, b, most, options));
}
