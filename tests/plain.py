"""Soft decoders as the textbooks give them, one word at a time, and noise to try them on."""

import itertools

import numpy as np
import skewcode as sc


def bits_of(words):
    """The bits of each symbol, from the lowest, in one axis for all of a word's."""
    width = words.ring.order.bit_length() - 1
    bits = np.asarray(words).astype(np.int64)[..., None] >> np.arange(width) & 1
    return bits.reshape(len(words), -1)


def words_of(code, bits):
    width = code.field.order.bit_length() - 1
    symbols = np.reshape(bits, (len(bits), *code.word_shape, width)) @ (1 << np.arange(width))
    return code.field(symbols)


def noisy(code, ebn0_db, count, seed=1):
    """Random codewords and their reception. The ratios lie on a grid, so their sums are exact."""
    sent = code.encode(code.field.random((count, *code.message_shape), seed=seed))
    llr = sc.channels.BPSK(ebn0_db).apply(code, sent, seed=seed).llr
    return sent, sc.channels.Reception.from_llr(code, (np.floor(llr * 1024) + 0.5) / 1024)


def costs(candidates, llr):
    return (candidates != np.signbit(llr)) @ np.abs(llr).astype(float)


def most_likely(candidates, llr):
    """The flag and the bits of the first best candidate."""
    if len(candidates) == 0:
        return False, np.signbit(llr)
    return True, candidates[costs(candidates, llr).argmin()]


def chase_candidates(code, llr, p):
    weak = np.argsort(np.abs(llr), kind="stable")[:p]
    patterns = np.tile(np.signbit(llr), (2**p, 1))
    patterns[:, weak] ^= np.arange(2**p)[:, None] >> np.arange(p) & 1 == 1
    result = code.decode(words_of(code, patterns))
    return bits_of(result.codeword)[result.ok]


def chase(code, llr, p):
    return most_likely(chase_candidates(code, llr, p), llr)


def gmd(code, llr):
    rows = int(np.prod(code.word_shape[:-1]))
    order = np.argsort(np.abs(llr).reshape(rows, code.n, -1).min((0, 2)), kind="stable")
    word, d = words_of(code, [np.signbit(llr)]), code.designed_distance
    counts = [0] + [count for count in range(1, d) if (d - count) % 2]
    results = [code.decode(word, np.isin(range(code.n), order[:count])) for count in counts]
    return most_likely(np.array([bits_of(r.codeword)[0] for r in results if r.ok[0]]), llr)


def binary_generator(code):
    powers = code.field(1 << np.arange(code.field.order.bit_length() - 1))
    return bits_of((code.generator_matrix[:, None] * powers[:, None]).reshape(-1, code.n))


def osd(code, llr, order):
    """It reduces the generator matrix, where the library reduces the parity-check matrix."""
    matrix, basis = binary_generator(code), []
    for position in np.argsort(np.abs(llr), kind="stable")[::-1]:
        row = len(basis)
        if matrix[row:, position].any():
            other = row + matrix[row:, position].argmax()
            matrix[[row, other]] = matrix[[other, row]]
            matrix[(matrix[:, position] == 1) & (np.arange(len(matrix)) != row)] ^= matrix[row]
            basis.append(position)
    first = np.signbit(llr[basis]) @ matrix % 2
    flips = (
        list(rows)
        for count in range(order + 1)
        for rows in itertools.combinations(range(len(basis)), count)
    )
    return most_likely(np.array([(first + matrix[rows].sum(0)) % 2 for rows in flips]), llr)


def nearest(code, llr):
    matrix = binary_generator(code)
    messages = np.arange(2 ** len(matrix))[:, None] >> np.arange(len(matrix)) & 1
    return most_likely(messages @ matrix % 2, llr)


def recursive(order, llr):
    variables = len(llr).bit_length() - 1
    if order >= variables:
        return np.signbit(llr).astype(int)
    if order <= 1:
        return nearest(sc.ReedMuller(2, order, variables), llr)[1]
    left, right = np.split(llr, 2)
    v = recursive(order - 1, np.sign(left * right) * np.minimum(abs(left), abs(right)))
    u = recursive(order, left + (1 - 2 * v) * right)
    return np.concatenate([u, u ^ v])


def iterative(code, word, erased, iterations):
    """The flag and the word, after turns in which every line is decoded."""
    matrix, erased = word.reshape(code.matrix_shape), erased.reshape(code.matrix_shape)
    for component in [code.row_code, code.column_code] * iterations:
        result = component.decode(matrix, erased)
        matrix, erased = result.codeword.T, (erased & ~result.ok[:, None]).T
    return matrix.ravel() in code and not erased.any(), matrix.ravel()


def soft_output(code, llr, p):
    """The decision of Chase's algorithm on a line, and its extrinsic ratios."""
    candidates = chase_candidates(code, llr, p)
    if len(candidates) == 0:
        return np.signbit(llr), np.zeros_like(llr)
    cost = costs(candidates, llr)
    best = candidates[cost.argmin()]
    rivals = np.where(candidates != best, cost[:, None], np.inf).min(0)
    margin = max(np.sort(np.abs(llr))[:p].sum() - cost.min(), 0)
    reliabilities = np.where(np.isfinite(rivals), rivals - cost.min(), margin + np.abs(llr))
    return best, (1 - 2 * best) * reliabilities - llr


def chase_pyndiah(code, llr, p, iterations):
    channel = llr.reshape(code.matrix_shape).astype(float)
    extrinsic = np.zeros_like(channel)
    for turn in range(2 * iterations):
        component, side = [(code.row_code, np.asarray), (code.column_code, np.transpose)][turn % 2]
        ratios = channel + extrinsic / 2
        # A sum of zero keeps the channel's decision.
        ratios = np.where(ratios == 0, np.copysign(0, channel), ratios)
        lines = [soft_output(component, line, p) for line in side(ratios)]
        decided, extrinsic = (side(np.array(part)) for part in zip(*lines, strict=True))
        if decided.ravel().astype(int) in code:
            return True, decided.ravel()
    return False, decided.ravel()
