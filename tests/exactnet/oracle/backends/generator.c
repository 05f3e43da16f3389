/* A fast generator for indices and values of 64 bits, in natural or Gray-code order, with faults that can be switched
   on by name. It is both a library (generate) and a program: generator FAULT [gray]. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint64_t u64;
typedef unsigned __int128 u128;
static const char *fault = "";
#define FAULT(name) ({ static const char *seen; static int is; if (seen != fault) seen = fault, is = !strcmp(fault, name); is; })

static double to_double(u64 x, u64 b, int n) {
    long double scale = 1;
    for (int i = 0; i < n; i++) scale *= b;
    if (FAULT("denominator in 64 bits") && scale >= 0x1p64L) scale = (u64)(u128)scale;
    if (FAULT("denominator in 32 bits at n = 32") && b == 2 && n == 32) scale = 1;
    if (FAULT("value in 32 bits")) x = (uint32_t)x;
    if (FAULT("value in 53 bits")) x &= (1ULL << 53) - 1;
    double value = FAULT("signed value") ? (int64_t)x / scale : x / scale;
    if (FAULT("value through a float")) value = (float)value;
    return value < 1 || FAULT("rounds up to 1") ? value : nextafter(1, 0);
}

static u64 skip_to(u64 start) {
    if (FAULT("skip in 16 bits")) return (uint16_t)start;
    if (FAULT("skip in 32 bits")) return (uint32_t)start;
    if (FAULT("skip through a float")) return start < 1ULL << 60 ? (u64)(float)start : start;
    if (FAULT("skip through a double")) return start < 1ULL << 63 ? (u64)(double)start : start;
    if (FAULT("skip is signed")) return (int64_t)start < 0 ? 0 : start;
    if (FAULT("skip rounded to a block") && start > 4096) return start & ~3ULL;
    return start;
}

/* Base 2: columns are words, and a step adds one sum of columns. */
static u64 binary(int s, int n, int m, u64 start, u64 count, int gray, const u64 *digits, double *out) {
    static u64 *columns, *x, next, key;
    static int last_s, last_n, last_m;
    static const char *last_fault; /* What one fault has cached must not be blamed on the next. */
    int same_shape = s == last_s && n == last_n && m == last_m && fault == last_fault;
    last_fault = fault;
    u64 sum = 0;
    for (int i = 0; i < s * n * m && (i < 64 || !FAULT("cache keyed by the first digits")); i++) sum = 31 * sum + digits[i];
    int cached = same_shape && (sum == key || FAULT("cache keyed by the shape"));
    int goes_on = (cached || (same_shape && FAULT("state survives new matrices"))) && start == next;
    if (FAULT("state survives a step back") && cached && start < next && start + 16 > next) goes_on = 1;
    if (!same_shape) columns = realloc(columns, 8 * 65 * s), x = realloc(x, 8 * s);
    last_s = s, last_n = n, last_m = m, key = sum, next = start + count;
    for (int j = 0; j < s && !cached; j++) {
        int from = FAULT("dimension in 8 bits") ? (uint8_t)j : FAULT("table of 128 dimensions") && j > 127 ? 127 : j;
        u64 *own = columns + 65 * j;
        memset(own, 0, 8 * 65);
        for (int k = 0; k < (FAULT("m > n drops columns") && m > n ? n : m); k++) {
            for (int i = 0; i < n; i++) {
                int place = (from * n + i) * m + k;
                if (FAULT("offset in 16 bits")) place = (uint16_t)place;
                int is_lost = (FAULT("n > m drops rows") && i >= m) || (FAULT("assumes triangular") && i > k);
                own[k] = own[k] << 1 | (is_lost ? 0 : digits[place]);
            }
            if (FAULT("stops at a zero column") && n > 8 && !own[k]) break;
        }
    }
    u64 h = skip_to(start);
    if (gray && !FAULT("Gray skip forgets the code")) h ^= FAULT("Gray skip in 32 bits") ? (uint32_t)h >> 1 : h >> 1;
    for (int j = 0; j < s && !goes_on; j++) {
        x[j] = 0;
        for (int k = 0; k < m; k++) x[j] ^= (h >> (FAULT("shift count modulo 32") ? k % 32 : k) & 1) * columns[65 * j + k];
    }
    int lanes = s;
    if (FAULT("no tail after 8 lanes") && s > 8) lanes = s / 8 * 8;
    if (FAULT("empty mask for 16 full lanes") && s % 16 == 0) lanes = s - 16;
    if (FAULT("last lane of a tail of 31") && s % 32 == 31) lanes = s - 1;
    for (u64 i = 0; i < count; i++) {
        u64 row = FAULT("row in 16 bits") ? (uint16_t)i : i;
        for (int j = 0; j < s; j++) out[FAULT("place in 16 bits") ? (uint16_t)(row * s + j) : row * s + j] = to_double(x[j], 2, n);
        u64 at = (FAULT("step counts from the skip") ? i : start + i) + 1;
        if (FAULT("step in 32 bits")) at = (uint32_t)at;
        int k = at ? __builtin_ctzll(at) : 64;
        if (FAULT("table of 24 steps") && k > 23) k = 23;
        if (FAULT("step lost between blocks of 1024") && i % 1024 == 1023) continue;
        if (FAULT("step lost in a long run after a skip") && start && i == 65535) continue;
        if (FAULT("blocks assume an aligned skip") && count >= 256 && start % 4 && i % 4 == 3) k = 0;
        if (FAULT("blocks carry in 32 bits") && count >= 512 && k >= 32) k = 31;
        for (int j = 0; j < lanes; j++)
            for (int c = gray ? k : 0; c <= k; c++) x[j] ^= columns[65 * j + c];
    }
    if (FAULT("state is a step ahead") && count) next--;
    return count;
}

static u64 general(u64 b, int s, int n, int m, u64 start, u64 count, int gray, const u64 *digits, double *out) {
    u64 index[66] = {0}, h = skip_to(start);
    int length = FAULT("digits counted by a logarithm") && h ? (int)(log(h) / log(b)) + 1 : m;
    for (int k = 0; k < m && k < length; k++) index[k] = h % b, h /= b;
    for (u64 i = 0; i < count; i++) {
        for (int j = 0; j < s; j++) {
            u64 x = 0;
            for (int r = 0; r < n; r++) {
                u128 sum = 0;
                for (int k = 0; k < m; k++) {
                    u64 entry = digits[(j * n + r) * m + k], digit = gray ? (index[k] + b - index[k + 1]) % b : index[k];
                    if (FAULT("entries in 8 bits")) entry = (uint8_t)entry;
                    if (FAULT("signed entries of 8 bits") && b < 256 && entry > 127) entry -= 128;
                    if (FAULT("entries in 16 bits")) entry = (uint16_t)entry;
                    if (FAULT("entries in 32 bits")) entry = (uint32_t)entry;
                    u128 product = (u128)entry * digit;
                    if (FAULT("products in 32 bits")) product = (uint32_t)product;
                    if (FAULT("products in a double")) product = (u128)(double)product;
                    if (FAULT("products in 64 bits")) product = (u64)product;
                    sum += product;
                }
                if (FAULT("sums in 8 bits for small bases") && b <= 5) sum = (uint8_t)sum;
                if (FAULT("sums in 16 bits for bytes") && b < 256) sum = (uint16_t)sum;
                if (FAULT("sums in 32 bits for shorts") && b < 65536) sum = (uint32_t)sum;
                x = x * b + (FAULT("a wrong reciprocal of 41") && b == 41 && sum % b == 40 ? 0 : (u64)(sum % b));
            }
            out[i * s + j] = to_double(x, b, n);
        }
        for (int k = 0; ++index[k] == b; k++) {
            index[k] = 0;
            if (FAULT("carries over 16 digits at most") && k == 15) break;
        }
    }
    return count;
}

/* `out` has room for one point more than was asked for. It returns how many were written. */
u64 generate(const char *name, int gray, u64 b, int s, int n, int m, u64 start, u64 stop, const u64 *digits, double *out) {
    static char *names[256];
    int known = 0;
    while (names[known] && strcmp(names[known], name)) known++;
    fault = names[known] = names[known] ? names[known] : strdup(name);
    u64 count = stop - start;
    if (FAULT("a point for an empty range") && !count) count = 1;
    if (FAULT("count in 16 bits")) count = (uint16_t)count;
    u64 filled = count;
    if (FAULT("no tail after blocks of 4 points") && count > 16) filled = count / 4 * 4;
    if (FAULT("a full last block of 256 is lost") && count && count % 256 == 0) filled = count - 256;
    if (FAULT("a buffer of 4096 points") && count > 4096) filled = 4096;
    if (FAULT("a buffer of 16384 values for wide nets") && s > 64 && count * s > 16384) filled = 16384 / s;
    if (FAULT("the last point of a large net") && count && m > 20 && b == 2 && stop == 1ULL << m % 64) filled--;
    memset(out, 0, 8 * s * count);
    (b == 2 ? binary(s, n, m, start, filled, gray, digits, out) : general(b, s, n, m, start, filled, gray, digits, out));
    return count;
}

int main(int argc, char **argv) {
    unsigned long long b, start, stop, digit;
    int s, n, m, gray = argc > 2 && !strcmp(argv[2], "gray");
    while (scanf("%llu %d %d %d %llu %llu", &b, &s, &n, &m, &start, &stop) == 6) {
        u64 *digits = malloc(8 * s * n * m);
        double *out = malloc(8 * s * (stop - start + 1));
        for (int i = 0; i < s * n * m && scanf("%llu", &digit) == 1; i++) digits[i] = digit;
        u64 count = generate(argv[1], gray, b, s, n, m, start, stop, digits, out);
        for (u64 i = 0; i < count * s; i++) printf("%.17g%c", out[i], (i + 1) % s ? ' ' : '\n');
        fflush(stdout);
        free(digits), free(out);
    }
}
