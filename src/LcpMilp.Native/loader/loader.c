/*
 * liblcpmilp.so. Compiled .NET code cannot choose its instruction set at run time, so the solver is built twice, as an engine
 * with AVX2 and one without. This loads the one that suits the processor from its own folder, and passes each call on.
 *
 * An engine does not survive fork: its collector would wait for threads that the child does not have. So a child leaves the engine
 * that it inherits alone, and loads a copy of its own.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <limits.h>
#include <link.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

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
    DO(new_solver) DO(solve_next) DO(free_solver) DO(solve_lpcc) DO(solve_game) DO(list_equilibria) \
    DO(new_derivative) DO(jvp) DO(vjp) DO(free_derivative)

#define DECLARE(name) __typeof__(lcpmilp_##name) *name;
static struct { FOR_EACH_FUNCTION(DECLARE) } engine;

static char folder[PATH_MAX];
static char fault[2 * PATH_MAX];

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static atomic_int has_tried;

/* How many engines this process and those that it was forked from have loaded. */
static unsigned generation;

/* What a caller's lcpmilp_solver points to. The engine's own solver is worthless in a later generation. */
struct lcpmilp_solver {
    lcpmilp_solver *own;
    unsigned generation;
};

static const lcpmilp_result not_loaded = {
    .error = LCPMILP_INTERNAL_ERROR, .message = fault, .status_name = "unknown", .reason_name = "", .method = "",
    .residual = NAN, .objective = NAN, .bound = NAN, .gap = NAN, .finite = -1, .nearest_residual = NAN,
};

static void before_fork(void) { pthread_mutex_lock(&loading); }

static void in_parent(void) { pthread_mutex_unlock(&loading); }

static void in_child(void)
{
    has_tried = 0;
    fault[0] = '\0';
    pthread_mutex_unlock(&loading);
}

/* Runs when the library is loaded, as the path may be relative and the program may change its working folder. */
__attribute__((constructor(101))) static void begin(void)
{
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) {
        *strrchr(folder, '/') = '\0';
    }
    pthread_atfork(before_fork, in_parent, in_child);
}

/* A file in memory with the same content, or -1. */
static int copy_into_memory(const char *path)
{
    const int source = open(path, O_RDONLY | O_CLOEXEC);
    if (source < 0) {
        return -1;
    }
    const int copy = memfd_create("lcpmilp", MFD_CLOEXEC);
    ssize_t sent = -1;
    while (copy >= 0 && ((sent = sendfile(copy, source, NULL, 1 << 30)) > 0 || (sent < 0 && errno == EINTR))) {
    }
    const int cause = errno;
    close(source);
    if (sent < 0 && copy >= 0) {
        close(copy);
    }
    errno = cause;
    return sent < 0 ? -1 : copy;
}

/* dlopen gives back a library that it has already if the file or the name is the same, so both must be new. */
static void *open_afresh(const char *path, const char **cause)
{
    const int copy = copy_into_memory(path);
    if (copy < 0) {
        *cause = strerror(errno);
        return NULL;
    }
    char name[PATH_MAX] = "/proc/self/fd";
    size_t length = strlen(name);
    for (unsigned k = 0; k < generation && length < sizeof name - 16; k++) {
        name[length++] = '/';
    }
    snprintf(name + length, sizeof name - length, "%d", copy);
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    close(copy);
    return library;
}

/* Maps the engine's code at once. Page by page, the first step of a loop would take several times as long as the others. */
static void map_code(const void *function)
{
#ifdef MADV_POPULATE_READ
    Dl_info library;
    if (!dladdr(function, &library)) {
        return;
    }
    char *base = library.dli_fbase;
    const ElfW(Ehdr) *header = library.dli_fbase;
    const ElfW(Phdr) *segments = (const void *)(base + header->e_phoff);
    for (int k = 0; k < header->e_phnum; k++) {
        if (segments[k].p_type == PT_LOAD && !(segments[k].p_flags & PF_W)) {
            const size_t into_page = segments[k].p_vaddr % (size_t)sysconf(_SC_PAGESIZE);
            madvise(base + segments[k].p_vaddr - into_page, segments[k].p_filesz + into_page, MADV_POPULATE_READ);
        }
    }
#else
    (void)function;
#endif
}

static void load(void)
{
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/liblcpmilp-%s.so", folder, has_avx2() ? "avx2" : "portable");
    const char *cause = NULL;
    void *library = generation == 0 ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : open_afresh(path, &cause);
    int is_whole = library != NULL;
#define FIND(name) is_whole = is_whole && (engine.name = dlsym(library, "lcpmilp_engine_" #name));
    FOR_EACH_FUNCTION(FIND)
    if (is_whole) {
        generation++;
        map_code(engine.version);
    } else if (generation == 0) {
        snprintf(fault, sizeof fault, "the engine that belongs beside liblcpmilp.so cannot be loaded: %s", dlerror());
    } else {
        snprintf(fault, sizeof fault,
            "this process was forked from one that had loaded the solver, and cannot load its own copy of %s (%s); "
            "start it afresh instead, as multiprocessing.get_context(\"spawn\") does in Python", path, cause ? cause : dlerror());
    }
}

static int is_loaded(void)
{
    if (!has_tried) {
        pthread_mutex_lock(&loading);
        if (!has_tried) {
            load();
            has_tried = 1;
        }
        pthread_mutex_unlock(&loading);
    }
    return fault[0] == '\0';
}

/* In the child of a fork, a solver begins anew. */
static lcpmilp_solver *in_this_engine(lcpmilp_solver *solver)
{
    if (solver && solver->generation != generation) {
        *solver = (struct lcpmilp_solver){engine.new_solver(), generation};
    }
    return solver ? solver->own : NULL;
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

/* A child that only frees what it inherited need not load an engine. Results come from malloc, and the one for no memory is shared. */
void lcpmilp_free_result(const lcpmilp_result *result)
{
    if (!result || result == &not_loaded) {
        return;
    }
    if (has_tried && is_loaded()) {
        engine.free_result(result);
    } else if (result->error != LCPMILP_OUT_OF_MEMORY) {
        free((void *)result);
    }
}

lcpmilp_solver *lcpmilp_new_solver(void)
{
    lcpmilp_solver *own = is_loaded() ? engine.new_solver() : NULL, *solver = own ? malloc(sizeof *solver) : NULL;
    if (solver) {
        *solver = (struct lcpmilp_solver){own, generation};
    } else if (own) {
        engine.free_solver(own);
    }
    return solver;
}

void lcpmilp_free_solver(lcpmilp_solver *solver)
{
    if (solver && has_tried && is_loaded() && solver->generation == generation) {
        engine.free_solver(solver->own);
    }
    free(solver);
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
    RETURN_RESULT_OF(solve_next(in_this_engine(solver), m, q, lower, upper, options));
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

/* What a caller's lcpmilp_derivative points to. The engine's own is worthless in a later generation. */
struct lcpmilp_derivative {
    lcpmilp_derivative *own;
    unsigned generation;
};

static lcpmilp_derivative *own_derivative(const lcpmilp_derivative *derivative)
{
    return derivative && has_tried && derivative->generation == generation ? derivative->own : NULL;
}

static const lcpmilp_result *factorise(
    const lcpmilp_matrix *m, const double *q, const double *z, const double *lower, const double *upper, lcpmilp_derivative **own)
{
    RETURN_RESULT_OF(new_derivative(m, q, z, lower, upper, own));
}

const lcpmilp_result *lcpmilp_new_derivative(
    const lcpmilp_matrix *m, const double *q, const double *z, const double *lower, const double *upper, lcpmilp_derivative **derivative)
{
    lcpmilp_derivative *made = derivative ? calloc(1, sizeof *made) : NULL;
    const lcpmilp_result *result = factorise(m, q, z, lower, upper, made ? &made->own : NULL);
    if (made && made->own) {
        made->generation = generation;
    } else {
        free(made);
        made = NULL;
    }
    if (derivative) {
        *derivative = made;
    }
    return result;
}

const lcpmilp_result *lcpmilp_jvp(lcpmilp_derivative *derivative, const double *dq, const lcpmilp_matrix *dm)
{
    RETURN_RESULT_OF(jvp(own_derivative(derivative), dq, dm));
}

const lcpmilp_result *lcpmilp_vjp(lcpmilp_derivative *derivative, const double *g)
{
    RETURN_RESULT_OF(vjp(own_derivative(derivative), g));
}

void lcpmilp_free_derivative(lcpmilp_derivative *derivative)
{
    if (own_derivative(derivative)) {
        engine.free_derivative(derivative->own);
    }
    free(derivative);
}
