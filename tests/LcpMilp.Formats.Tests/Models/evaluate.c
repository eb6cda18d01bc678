/* Prints what the AMPL Solver Library reads in each .nl file that is named: one line of numbers each, for AslAgreementTests. */
#include "asl.h"

enum { POINTS = 3 };

static void print(double value) { printf("%.17g ", value > 1e300 ? 1e300 : value < -1e300 ? -1e300 : value); }

static void describe(char *path) {
    ASL *asl = ASL_alloc(ASL_read_fg);
    FILE *file = jac0dim(path, (fint)strlen(path));
    want_derivs = 0;
    fg_read(file, 0);
    print(objtype[0]);
    for (int j = 0; j < 2 * n_var; j++) print(LUv[j]);
    for (int i = 0; i < n_con; i++) print(n_cc ? cvar[i] : 0);

    real *x = M1alloc(n_var * sizeof(real)), *rows = M1alloc(n_con * sizeof(real));
    for (int point = 1; point <= POINTS; point++) {
        for (int j = 0; j < n_var; j++) x[j] = sin(point * (j + 1.5));
        print(objval(0, x, NULL));
        conval(x, rows, NULL);
        for (int i = 0; i < 2 * n_con; i++) print(LUrhs[i] - rows[i / 2]);
    }

    printf("\n");
    ASL_free(&asl);
}

int main(int count, char **paths) {
    for (int k = 1; k < count; k++) describe(paths[k]);
    return 0;
}
