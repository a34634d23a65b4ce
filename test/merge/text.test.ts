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
    [
      "a form's line ends",
      "one\ntwo\nthree\nfour\n",
      "one\ntwo\nfour\n",
      "ONE\r\ntwo\r\nthree\r\nfour\r\n",
      "ONE\r\ntwo\r\nfour\r\n",
    ],
    ["a text area's line ends", "a\r\nb\r\nc", "a\r\nc\r\nd", "x\nb\nc", "x\nc\nd"],
    ["mixed line ends that one side converts", "a\r\nb\nc\rd", "a\r\nc\rd", "a\r\nb\r\nc\r\nx", "a\r\nc\r\nx"],
    ["mixed line ends that stay", "a\r\nb\nc\n", "x\r\nb\nc\n", "a\r\nb\ny\n", "x\r\nb\ny\n"],
    ["a removed line whose end has changed", "a\nb\nc\n", "a\nc\n", "x\nb\r\nc\n", "x\nc\n"],
    ["a line after an open last line", "- a\n- b", "- a\n- b\n- c", "- a\n- b too", "- a\n- b too\n- c"],
    ["a last line end that is trimmed", "a\nb\n", "a\nb", "a\nb\nc\n", "a\nb\nc"],
    ["a form's empty text for null", null, "", "a", "a"],
    [
      "a tick and a longer name",
      "- [ ] milk\n- [ ] eggs",
      "- [ ] milk\n- [x] eggs",
      "- [ ] brown eggs",
      "- [x] brown eggs",
    ],
    ["an amount and a state", "Ida 5 unpaid", "Ida 6 unpaid", "Ida 5 paid", "Ida 6 paid"],
    ["the amounts of two lines", "Ida 5\nJon 6", "Ida 7\nJon 6", "Ida 5\nJon 8", "Ida 7\nJon 8"],
    [
      "an address and a word",
      "Ask a@b.example now",
      "Ask c@b.example now",
      "Ask a@b.example soon",
      "Ask c@b.example soon",
    ],
    [
      "an item between two that change places",
      ...["a,b,c,d", "d,b,c,a", "a,b too,c,d", "d,b too,c,a"].map((items) => `- ${items.replaceAll(",", "\n- ")}`),
    ],
    ["two cells", "| Ida | 1 | due |", "| Ida | 2 | due |", "| Ida | 1 | paid |", "| Ida | 2 | paid |"],
    [
      "new numbers in a list",
      "1. milk\n2. eggs",
      "1. tea\n2. milk\n3. eggs",
      "1. oat milk\n2. eggs",
      "1. tea\n2. oat milk\n3. eggs",
    ],
    ["an item beside a removed one", "- a\n- b\n", "- a\n", "- a\n- b\n- c\n", "- a\n- c\n"],
    [
      "ticks of two equal lines",
      "[ ] call\n[ ] call",
      "[x] call\n[ ] call",
      "[ ] call\n[x] call",
      "[x] call\n[x] call",
    ],
    [
      "a paragraph that is cut in two",
      "It jams. It is old.\nHelp.",
      "It jams.\n\nIt is old.\nHelp.",
      "It jams. It is new.\nHelp.",
      "It jams.\n\nIt is new.\nHelp.",
    ],
    [
      "the first word of a sentence",
      "Hello.\nThe big printer jams.",
      "Hello.\nOur big printer jams.",
      "Hello.\nThe big printer burns.",
      "Hello.\nOur big printer burns.",
    ],
    [
      "two figures",
      "5 kg by 4 March, for $9",
      "6 kg by 4 March, for $9",
      "5 kg by 4 March, for $8",
      "6 kg by 4 March, for $8",
    ],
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
    ["a day and its month", "4 March", "31 March", "4 April"],
    ["a month and its year", "March 4, 2024", "April 4, 2024", "March 4, 2025"],
    ["an ordinal day", "the 4th of March", "the 31st of March", "the 4th of April"],
    ["a weekday", "Monday, 4 March", "Tuesday, 4 March", "Monday, 4 April"],
    ["a German date", "4. März 2024", "31. März 2024", "4. März 2025"],
    ["a Spanish date", "4 de marzo", "31 de marzo", "4 de abril"],
    ["a Chinese date", "2024年3月4日", "2024年3月31日", "2024年4月4日"],
    ["a day for a month", "due in March", "due in 31 March", "due in April"],
    ["an instant", "2024-01-15T10:00Z", "2024-01-16T10:00Z", "2024-01-15T10:00+02:00"],
    ["a date and its time", "4 March at 10:00", "5 March at 10:00", "4 March at 11:00"],
    ["a time", "at 9:00 am", "at 11:00 am", "at 9:00 pm"],
    ["a unit", "add 5 kg", "add 500 kg", "add 5 g"],
    ["a unit in two parts", "5 km/h", "9 km/h", "5 km/s"],
    ["degrees", "20 °C", "68 °C", "20 °F"],
    ["a date in bold", "**4** March", "**31** March", "**4** April"],
    [
      "a date that is wrapped",
      ...["4\nMarch", "31\nMarch", "4\nApril"].map((date) => `We hope to have it all done by ${date}.`),
    ],
    ["a date on two short lines", "4\nMarch", "31\nMarch", "4\nApril"],
    ["a unit on the next line", "Add 5\nkg of it", "Add 500\nkg of it", "Add 5\ng of it"],
    ["a unit after a thin space", "4\u2009kg", "400\u2009kg", "4\u2009g"],
    ["a date in HTML", "<b>4</b>&nbsp;March", "<b>31</b>&nbsp;March", "<b>4</b>&nbsp;April"],
    ["a day in words", "fourth of March", "thirtieth of March", "fourth of February"],
    ["a size", "5×3 m", "6×3 m", "5×3 cm"],
    ["an email address", "Ask ida@acme.example", "Ask jon@acme.example", "Ask ida@other.example"],
    ["a link", "https://a.example/docs?p=x", "https://b.example/docs?p=x", "https://a.example/docs?p=y"],
    ["a path", "in home/ida/a.txt", "in home/jon/a.txt", "in home/ida/b.txt"],
    ["a new unit", "about 5 people", "about 6 people", "about 5 million people"],
    ["a currency sign", "costs $5", "costs €5", "costs $7"],
    ["a currency code", "USD 5", "NOK 5", "USD 7"],
    ["a range", "from 10 to 20", "from 18 to 20", "from 10 to 15"],
    ["a range with a dash", "5 kg – 9 kg", "8 kg – 9 kg", "5 kg – 6 kg"],
    ["a version", "v1.2.3-beta", "v1.3.0-beta", "v1.2.3-rc"],
    ["a number in words", "twenty five", "thirty five", "twenty six"],
    ["a telephone number", "+47 22 33 44", "+46 22 33 44", "+47 22 33 45"],
    [
      "a removed row",
      "| Ida | unpaid |\n| Jon | unpaid |",
      "| Ida | unpaid |\n| Jon | paid |",
      "| Ida Berg | unpaid |",
    ],
    ["a removed item", "- [ ] milk\n- [ ] eggs", "- [x] milk\n- [ ] eggs", "- [ ] brown eggs"],
    ["an item in another's place", "- [ ] buy milk", "- [x] buy milk", "- [ ] buy tea"],
    [
      "a row in another's place",
      "Ida,Oslo,due\nJon,Rome,due",
      "Ida,Oslo,paid\nJon,Rome,due",
      "Kim,Oslo,due\nJon,Rome,due",
    ],
    [
      "a removed sentence",
      "Ida has not paid.\nJon has not paid.",
      "Ida has not paid.\nJon has now paid.",
      "Ida Berg has not paid.",
    ],
    ["a removed clause", "Ida is unpaid, Jon is unpaid", "Ida is unpaid, Jon is paid", "Ida Berg is unpaid"],
    ["a record of two lines", "Ida\nunpaid\nJon\nunpaid", "Ida\nunpaid\nJon\npaid", "Ida Berg\nunpaid"],
    ["records that change places", "Ida\ndue\n\nJon\ndue", "Ida\npaid\n\nJon\ndue", "Jon\ndue\n\nIda\ndue"],
    ["one of two equal lines", "[ ] call\n[ ] call\n[ ] call", "[x] call\n[ ] call\n[ ] call", "[ ] call\n[ ] call"],
    ["a removed line that was moved", "a\nb\nc\nd\n", "b\nc\nd\n", "b\nc\nd\na\n"],
    ["a line that is moved to two places", "a\nb\nc\nd\ne\n", "b\nc\na\nd\ne\n", "b\nc\nd\ne\na\n"],
    ["a note below a removed item", "- a\n- b\n", "- a\n", "- a\n- b\n  - soon\n"],
    ["an item below a removed heading", "A\n- a\nB\n- b\n", "A\n- a\n", "A\n- a\nB\n- b\n- c\n"],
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
