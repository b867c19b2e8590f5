/* Loops around libfec, gf-complete and M4RIE, so that no Python runs between their calls. */
#include <fec.h>
#include <gf_complete.h>
#include <m4rie/m4rie.h>
#include <stdint.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Encodes or decodes words in place. A symbol is a byte if m <= 8, else an int. */
double fec_run(int decode, int m, int modulus, int first_root, int n, int k, void *words, long count) {
    int pad = (1 << m) - 1 - n;
    void *rs = (m <= 8 ? init_rs_char : init_rs_int)(m, modulus, first_root, 1, n - k, pad);
    double start = now();
    for (long i = 0; i < count; i++) {
        unsigned char *bytes = (unsigned char *)words + i * n;
        unsigned int *ints = (unsigned int *)words + i * n;
        if (m <= 8 && decode) decode_rs_char(rs, bytes, NULL, 0);
        else if (m <= 8) encode_rs_char(rs, bytes, bytes + k);
        else if (decode) decode_rs_int(rs, (void *)ints, NULL, 0);
        else encode_rs_int(rs, (void *)ints, (void *)(ints + k));
    }
    double seconds = now() - start;
    (m <= 8 ? free_rs_char : free_rs_int)(rs);
    return seconds;
}

#define PRODUCTS(type, product)                          \
    for (long i = 0; i < count; i++) {                   \
        type a = ((type *)left)[i], b = ((type *)right)[i]; \
        ((type *)out)[i] = product;                      \
    }

/* Elementwise products in GF(2^w), by the inline tables where there are any, else carry-less. */
double gf_products(int w, void *left, void *right, void *out, long count) {
    gf_t gf;
    if (!gf_init_easy(&gf, w)) return -1;
    uint8_t *table = w == 8 ? gf_w8_get_mult_table(&gf) : NULL;
    uint16_t *log = w == 16 ? gf_w16_get_log_table(&gf) : NULL;
    uint16_t *exp = w == 16 ? gf_w16_get_mult_alog_table(&gf) : NULL;
    double start = now();
    if (w == 8) PRODUCTS(uint8_t, GF_W8_INLINE_MULTDIV(table, a, b))
    if (w == 16) PRODUCTS(uint16_t, GF_W16_INLINE_MULT(log, exp, a, b))
    if (w == 32) PRODUCTS(uint32_t, gf.multiply.w32(&gf, a, b))
    if (w == 64) PRODUCTS(uint64_t, gf.multiply.w64(&gf, a, b))
    double seconds = now() - start;
    gf_free(&gf, 1);
    return seconds;
}

/* Reduces a matrix over GF(2^8) in place, by one of M4RIE's two fast methods. */
double m4rie_rref(int by_ple, int modulus, uint8_t *entries, int rows, int columns) {
    gf2e *field = gf2e_init(modulus);
    mzed_t *matrix = mzed_init(field, rows, columns);
    for (int i = 0; i < rows * columns; i++) mzed_write_elem(matrix, i / columns, i % columns, entries[i]);
    double start = now();
    (by_ple ? mzed_echelonize_ple : mzed_echelonize_newton_john)(matrix, 1);
    double seconds = now() - start;
    for (int i = 0; i < rows * columns; i++) entries[i] = mzed_read_elem(matrix, i / columns, i % columns);
    mzed_free(matrix);
    gf2e_free(field);
    return seconds;
}
