/* Loops around libfec and gf-complete, so that no Python runs between their calls. */
#include <fec.h>
#include <gf_complete.h>
#include <stddef.h>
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

/* Decodes words of the CCSDS code in the conventional basis, by the routine for that code alone. */
double fec_ccsds(unsigned char *words, long count) {
    double start = now();
    for (long i = 0; i < count; i++) decode_rs_8(words + 255 * i, NULL, 0, 0);
    return now() - start;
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

/* A vector over a ring Z_2[w]/(w^2 + ...), as the bits of 1 and of w in its entries. */
typedef struct { uint32_t one, w; } vector;

static inline vector add(vector a, vector b) { return (vector){a.one ^ b.one, a.w ^ b.w}; }

/* The bits of `mask` times an element. */
static inline vector spread(uint32_t mask, int element) {
    return (vector){mask & -(element & 1), mask & -(element >> 1)};
}

/* The plain enumeration of the monic g of a degree whose code of length n contains its Euclidean
   dual: one g at a time, bit-packed, with each row of the test ending it if it is not zero.
   `square`, `theta` and `delta` are w^2 and the images of w. */
double plain_enumeration(int square, int theta, int delta, int n, int degree, long *count) {
    double start = now();
    uint32_t all = (1u << degree) - 1;
    for (uint64_t number = 0; number >> (2 * degree) == 0; number++) {
        vector g = {number & all, number >> degree}, r[64] = {g};
        vector wg = add((vector){0, g.one}, spread(g.w, square));
        for (int i = 1; i < n - degree; i++) {
            vector a = r[i - 1], up = add((vector){a.one, 0}, spread(a.w, theta));
            uint32_t one = -(up.one >> (degree - 1)), w = -(up.w >> (degree - 1));
            vector top = {(g.one & one) ^ (wg.one & w), (g.w & one) ^ (wg.w & w)};
            r[i] = add(add((vector){up.one << 1 & all, up.w << 1 & all}, spread(a.w, delta)), top);
        }
        int row = 0;
        for (; row < degree; row++) {
            vector sum = {1u << row, 0};
            for (int i = 0; i < n - degree; i++) {
                uint32_t one = -(r[i].one >> row & 1), w = -(r[i].w >> row & 1);
                sum = add(sum, (vector){r[i].one & one, (r[i].w & one) ^ (r[i].one & w)});
                sum = add(sum, spread(r[i].w & w, square));
            }
            if (sum.one | sum.w) break;
        }
        *count += row == degree;
    }
    return now() - start;
}
