import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { mergeText, wordEdits } from "../../dist/protocol/internal.js";
import { Effort } from "../../dist/protocol/merge/effort.js";
import { mergeTextWithin } from "../../dist/protocol/merge/text.js";
import { scratchFolder } from "../support/cleanup.js";

const SEED = 15;

describe("a text merge", () => {
  it.each([
    ["a prefix and a sentence", "It jams.", "Urgent: It jams.", "It jams. Twice.", "Urgent: It jams. Twice."],
    ["neighbouring words", "a red car", "a blue car", "a red van", "a blue van"],
    ["neighbouring lines", "a\nb\n", "x\nb\n", "a\ny\n", "x\ny\n"],
    ["a prefix and the word after it", "The end", "Urgent: The end", "An end", "Urgent: An end"],
    ["one edit that both made", "a b c d e", "a x c d y", "a x c d e", "a x c d y"],
    ["Windows line ends", "a\r\nb\r\n", "a x\r\nb\r\n", "a\r\nb y\r\n", "a x\r\nb y\r\n"],
    ["Chinese", "我今天去北京开会", "我明天去北京开会", "我今天去上海开会", "我明天去上海开会"],
    [
      "Japanese",
      "私は東京で寿司を食べた",
      "私は大阪で寿司を食べた",
      "私は東京で蕎麦を食べた",
      "私は大阪で蕎麦を食べた",
    ],
    ["Thai", "ฉันชอบกินข้าวที่บ้าน", "เขาชอบกินข้าวที่บ้าน", "ฉันชอบกินข้าวที่ตลาด", "เขาชอบกินข้าวที่ตลาด"],
  ])("keeps both edits: %s", (_, original, mine, theirs, expected) => {
    expect([mergeText(original, mine, theirs), mergeText(original, theirs, mine)]).toEqual([expected, expected]);
  });

  it.each([
    ["one word", "a cat", "a bat", "a car"],
    ["two additions at one spot", "End.", "End. Mine.", "End. Theirs."],
    ["a word inside a rewritten passage", "one two three", "four five six", "one big two three"],
    ["a word that would be doubled", "a cat", "a big cat", "a big dog"],
    ["an addition to a removed line", "a\nb\nc\n", "a\nc\n", "a\nb too\nc\n"],
    ["a decimal", "pay 10.50 now", "pay 20.50 now", "pay 10.75 now"],
    ["thousands", "pay 1 000 000", "pay 2 000 000", "pay 1 000 500"],
    ["a sign", "at 5 C", "at -5 C", "at 6 C"],
    ["a date", "on 2024-01-15", "on 2025-01-15", "on 2024-01-31"],
    ["a number in Chinese", "共1,200元", "共3,200元", "共1,250元"],
    ["an accent", "cafe", "cafe\u0301", "safe"],
    ["a family", "👨‍👩‍👧", "👩‍👩‍👧", "👨‍👩‍👦"],
    ["a flag", "🇦🇹", "🇮🇹", "🇦🇺"],
    ["a skin tone", "👍", "👍🏽", "👎"],
    ["null against an edit", "a", null, "a b"],
    ["two edits of null", null, "a", "b"],
  ])("leaves it to the user: %s", (_, original, mine, theirs) => {
    expect([mergeText(original, mine, theirs), mergeText(original, theirs, mine)]).toEqual([undefined, undefined]);
  });

  it("goes by spaces where there is no Intl.Segmenter", () => {
    vi.stubGlobal("Intl", {});
    const merged = [mergeText("да нет", "ага нет", "да неа"), mergeText("今天去北京", "明天去北京", "今天去上海")];
    vi.unstubAllGlobals();
    expect(merged).toEqual(["ага неа", undefined]);
  });
});

/** What one side does to each item of the original. */
const script = fc.array(fc.constantFrom(..."kkkkkkkkkkkkdri"), { minLength: 31, maxLength: 31 });
const edited = (items, acts, fresh) =>
  [...items, undefined].flatMap((item, at) => {
    const kept = item === undefined ? [] : [item];
    return { k: kept, d: [], r: [fresh(at)], i: [fresh(at), ...kept] }[acts[at]];
  });

describe("any text merge", () => {
  const unit = fc.constantFrom(..."ab1.,- \n\r北京กำ\u0301\u200d\ufe0f", "👩", "🏽", "🇦", "\u0600", "क्");
  const text = fc.string({ unit, maxLength: 16, size: "max" });

  it("gives the other side if one is unchanged, or changed only a line far away", () => {
    const property = fc.property(text, text, (original, mine) => {
      expect([mergeText(original, mine, original), mergeText(original, original, mine)]).toEqual([mine, mine]);
      expect(mergeText(`X\n=\n${original}`, `X\n=\n${mine}`, `Y\n=\n${original}`)).toBe(`Y\n=\n${mine}`);
    });
    fc.assert(property, { seed: SEED, numRuns: 500 });
  });

  it("is made of edits that add up to the text, and cut no character or number", () => {
    const characters = new Intl.Segmenter();
    const property = fc.property(text, text, text, text, (head, a, b, tail) => {
      const [original, mine] = [head + a + tail, head + b + tail];
      const edits = wordEdits(original, mine);
      const apply = (result, { start, end, text }) => result.slice(0, start) + text + result.slice(end);
      expect(edits.reduceRight(apply, original)).toBe(mine);
      for (const at of edits.flatMap(({ start, end }) => [start, end])) {
        expect(characters.segment(original).containing(at)?.index ?? at).toBe(at);
        expect(`${original.slice(0, at)}|${original.slice(at)}`).not.toMatch(/\d[.,]?\|\d|\d\|[.,]\d/);
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 3000 });
  });

  it("neither loses nor doubles a word that either side added, nor keeps one that either removed", () => {
    let merges = 0;
    const property = fc.property(fc.nat(30), script, script, fc.integer({ min: 2, max: 40 }), (size, a, b, width) => {
      const original = Array.from({ length: size }, (_, at) => `old${at}${at % width ? " " : "\n"}`);
      // Every fifth new word is one that the other side may add too.
      const [mine, theirs] = [a, b].map((acts, side) => edited(original, acts, (at) => `new${at % 5 && side}x${at} `));
      const merged = mergeText(original.join(""), mine.join(""), theirs.join(""));
      if (merged === undefined) return;
      merges++;
      const isKept = (word) => !original.includes(word) || (mine.includes(word) && theirs.includes(word));
      const expected = [...new Set([...mine, ...theirs])].filter(isKept).map((word) => word.trim());
      expect((merged.match(/\S+/g) ?? []).sort()).toEqual(expected.sort());
    });
    fc.assert(property, { seed: SEED, numRuns: 3000 });
    expect(merges).toBeGreaterThan(1000);
  });

  it("is what git merge-file gives, where that is clean", () => {
    const cwd = scratchFolder();
    let clean = 0;
    const isBlank = fc.array(fc.constantFrom(true, false, false), { maxLength: 30, size: "max" });
    const property = fc.property(isBlank, script, script, fc.boolean(), (blanks, a, b, endsInNewline) => {
      const lines = blanks.map((blank, at) => (blank ? "" : `line ${at}`));
      const sides = [a, b].map((acts, side) => edited(lines, acts, (at) => (at % 4 ? `new ${side} ${at}` : "")));
      const [original, mine, theirs] = [lines, ...sides].map((each) => each.join("\n") + (endsInNewline ? "\n" : ""));
      for (const [name, content] of Object.entries({ original, mine, theirs })) writeFileSync(join(cwd, name), content);
      const git = spawnSync("git", ["merge-file", "-p", "mine", "original", "theirs"], { cwd, encoding: "utf8" });
      if (git.status !== 0) return;
      clean++;
      expect(mergeText(original, mine, theirs)).toBe(git.stdout);
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
    expect(clean).toBeGreaterThan(90);
  });
});

describe("large texts", () => {
  const words = (count, step, separator) =>
    Array.from({ length: count }, (_, at) => `w${((at * at * step) % 100_003) % 5000}`).join(separator);

  it.each([
    ["many lines", words(180_000, 7, "\n")],
    ["one line", words(180_000, 7, " ")],
    ["one line of Chinese", "我今天去北京开会。".repeat(110_000)],
  ])("merge when they have a few edits: %s", (_, text) => {
    const merged = mergeText(
      `a ${text} b ${text.slice(0, 9)} c`,
      `x ${text} b ${text.slice(0, 9)} z`,
      `a ${text} y ${text.slice(0, 9)} c`,
    );
    expect(merged === `x ${text} y ${text.slice(0, 9)} z`).toBe(true);
  });

  it.each([
    ["shuffled lines", (step) => words(180_000, step, "\n")],
    ["shuffled words", (step) => words(180_000, step, " ")],
    ["no spaces", (step) => words(180_000, step, "北")],
    ["short phrases of Chinese", (step) => words(150_000, step, "北。")],
    ["too long", (step) => `${step === 11 ? "a" : "b"}\n${"c\n".repeat(1_100_000)}${step === 13 ? "d" : "e"}`],
  ])("give up in a bounded number of steps: %s", (kind, make) => {
    const [original, mine, theirs] = [7, 11, 13].map(make);
    const [merging, comparing] = [new Effort(), new Effort()];
    expect(mergeTextWithin(merging, original, mine, theirs) === undefined).toBe(true);
    expect(wordEdits(original, mine, comparing).length).toBeGreaterThan(0);
    for (const { steps } of [merging, comparing]) {
      // Work that went on after a refusal would ask for many times this.
      expect(steps).toBeLessThan(2_500_000);
      // Work that did not count its steps would ask for none. A text that is too long is not even cut.
      expect(steps > 1_000_000).toBe(kind !== "too long");
    }
  });
});
