// Timed calls of NTL, M4RI, M4RIE and ISA-L. Conversions stay outside of the time.
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pXFactoring.h>
#include <NTL/mat_GF2.h>
#include <NTL/mat_lzz_p.h>
#include <isa-l/erasure_code.h>
#include <m4rie/m4rie.h>

#include <chrono>
#include <vector>

using namespace NTL;

template <class Work> static double timed(Work work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

enum Operation { PRODUCT, QUOTIENT, GCD_OF, FACTOR };

static long integer(GF2 a) { return rep(a); }
static long integer(zz_p a) { return rep(a); }
static long integer(const ZZ_p &a) { return conv<long>(rep(a)); }

// Writes the coefficients of the result, or the degree of each factor, over zeros.
template <class Polynomial>
static double polynomials(long operation, long *f, long f_terms, long *g, long g_terms, long *out) {
    Polynomial a, b, c, rest;
    for (long i = 0; i < f_terms; i++) SetCoeff(a, i, f[i]);
    for (long i = 0; i < g_terms; i++) SetCoeff(b, i, g[i]);
    Vec<Pair<Polynomial, long>> factors;
    double seconds = timed([&] {
        if (operation == PRODUCT) mul(c, a, b);
        if (operation == QUOTIENT) DivRem(c, rest, a, b);
        if (operation == GCD_OF) GCD(c, a, b);
        if (operation == FACTOR) CanZass(factors, a);
    });
    for (long i = 0; i <= deg(c); i++) out[i] = integer(coeff(c, i));
    for (auto &factor : factors)
        for (long i = 0; i < factor.b; i++) *out++ = deg(factor.a);
    return seconds;
}

extern "C" double ntl_polynomials(long p, long operation, long *f, long f_terms, long *g,
                                  long g_terms, long *out) {
    if (p == 2) return polynomials<GF2X>(operation, f, f_terms, g, g_terms, out);
    if (p < NTL_SP_BOUND) {
        zz_p::init(p);
        return polynomials<zz_pX>(operation, f, f_terms, g, g_terms, out);
    }
    ZZ_p::init(ZZ(p));
    return polynomials<ZZ_pX>(operation, f, f_terms, g, g_terms, out);
}

// Overwrites the square matrix a with a·b.
template <class Matrix> static double product(long *a, long *b, long order) {
    Matrix x(INIT_SIZE, order, order), y(x), z;
    for (long i = 0; i < order * order; i++) {
        x.put(i / order, i % order, conv<typename Matrix::value_type>(a[i]));
        y.put(i / order, i % order, conv<typename Matrix::value_type>(b[i]));
    }
    double seconds = timed([&] { mul(z, x, y); });
    for (long i = 0; i < order * order; i++) a[i] = integer(z.get(i / order, i % order));
    return seconds;
}

extern "C" double ntl_product(long p, long *a, long *b, long order) {
    if (p == 2) return product<mat_GF2>(a, b, order);
    zz_p::init(p);
    return product<mat_zz_p>(a, b, order);
}

// Overwrites a with a·b for a square b, or without b with its reduced form by one of two methods.
extern "C" double m4ri(long by_decomposition, uint8_t *a, uint8_t *b, long rows, long columns) {
    mzd_t *x = mzd_init(rows, columns), *y = mzd_init(columns, columns), *z = x;
    for (long i = 0; i < rows * columns; i++) mzd_write_bit(x, i / columns, i % columns, a[i]);
    for (long i = 0; b && i < columns * columns; i++) mzd_write_bit(y, i / columns, i % columns, b[i]);
    double seconds = timed([&] {
        if (b) z = by_decomposition ? mzd_mul(NULL, x, y, 0) : mzd_mul_m4rm(NULL, x, y, 0);
        else by_decomposition ? mzd_echelonize_pluq(x, 1) : mzd_echelonize_m4ri(x, 1, 0);
    });
    for (long i = 0; i < rows * columns; i++) a[i] = mzd_read_bit(z, i / columns, i % columns);
    if (b) mzd_free(z);
    mzd_free(x);
    mzd_free(y);
    return seconds;
}

// The same over GF(2^m).
extern "C" double m4rie(long modulus, long by_decomposition, uint8_t *a, uint8_t *b, long rows,
                        long columns) {
    gf2e *field = gf2e_init(modulus);
    mzed_t *x = mzed_init(field, rows, columns), *y = mzed_init(field, columns, columns), *z = x;
    for (long i = 0; i < rows * columns; i++) mzed_write_elem(x, i / columns, i % columns, a[i]);
    for (long i = 0; b && i < columns * columns; i++) mzed_write_elem(y, i / columns, i % columns, b[i]);
    double seconds = timed([&] {
        if (b) z = (by_decomposition ? mzed_mul_karatsuba : mzed_mul)(NULL, x, y);
        else (by_decomposition ? mzed_echelonize_ple : mzed_echelonize_newton_john)(x, 1);
    });
    for (long i = 0; i < rows * columns; i++) a[i] = mzed_read_elem(z, i / columns, i % columns);
    if (b) mzed_free(z);
    mzed_free(x);
    mzed_free(y);
    gf2e_free(field);
    return seconds;
}

// The product of a matrix over GF(256) with shards. Its tables are set up outside of the time.
extern "C" double isal_product(uint8_t *matrix, long rows, long columns, uint8_t *shards, long size,
                               uint8_t *out) {
    std::vector<uint8_t> tables(32 * rows * columns);
    std::vector<uint8_t *> sources, targets;
    for (long i = 0; i < columns; i++) sources.push_back(shards + i * size);
    for (long i = 0; i < rows; i++) targets.push_back(out + i * size);
    ec_init_tables(columns, rows, matrix, tables.data());
    return timed([&] {
        ec_encode_data(size, columns, rows, tables.data(), sources.data(), targets.data());
    });
}
