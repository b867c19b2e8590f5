"""How often the list decoder for two rows finds the sent word beyond the joint radius."""

import sys
import time

import skewcode as sc

TRIALS = int(sys.argv[1]) if sys.argv[1:] else 200
bch = sc.Interleaved(sc.BCH(15, 5), 2)
goppa = sc.Interleaved(sc.Goppa(sc.GF(32), range(32), [1, 1, 0, 0, 0, 0, 1]), 2)

print("| code | joint radius | multiplicities | t | sent word listed | list complete | a word |")
print("|---|--:|---|--:|--:|--:|--:|")
for name, code, multiplicities, weights in [
    ("BCH [15, 5]", bch, (3, 1), [5, 6]),
    ("BCH [15, 5]", bch, (5, 2), [5, 6]),
    ("Goppa [32, 2]", goppa, (3, 1), [9, 10]),
    ("Goppa [32, 2]", goppa, (5, 1), [9, 10]),
]:
    for t in weights:
        sent = code.encode(code.field.random((TRIALS, *code.message_shape), seed=1))
        received, _ = sc.channels.FixedWeight(t).apply(code, sent, seed=1)
        start = time.perf_counter()
        lists = sc.ListDecoder(code, t, multiplicities).decode(received, threads=1)
        milliseconds = 1000 * (time.perf_counter() - start) / TRIALS
        listed = sum(word in found for word, found in zip(sent, lists, strict=True))
        complete = sum(found.complete for found in lists)
        print(
            f"| {name} | {code.joint_radius} | {multiplicities} | {t} "
            f"| {listed} | {complete} | {milliseconds:.0f} ms |"
        )
