/* The least that a test program needs. */
#include <stdio.h>
#include <string.h>

#include "lcpmilp.h"

static _Atomic int passed, failed;

#define CHECK(condition) record(!!(condition), __FILE__, __LINE__, #condition)

static void record(int holds, const char *file, int line, const char *condition)
{
    if (holds) {
        passed++;
    } else {
        failed++;
        fprintf(stderr, "%s:%d: %s\n", file, line, condition);
    }
}

static int summary(void)
{
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
