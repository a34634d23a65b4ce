import assert from "node:assert/strict";
import { mergeText } from "ifmatch/client/generated";
import { figure, medians, table, verdict } from "../measure.js";

const LENGTH = 1_000_000;

/** A million characters of words in an order that `seed` decides. `separator` follows every twelfth word. */
function prose(seed: number, separator: string): string {
  const words: string[] = [];
  for (let [state, length] = [seed, 0]; length < LENGTH; ) {
    state = (state * 48_271) % 2_147_483_647;
    const word = `w${(state % 20_000).toString(36)}${words.length % 12 === 11 ? separator : " "}`;
    words.push(word);
    length += word.length;
  }
  return words.join("");
}

/** Puts a word after the first space that follows each of these shares of the text. */
function withWords(text: string, shares: readonly number[]): string {
  return shares
    .toSorted((a, b) => b - a)
    .reduce((edited, share) => {
      const at = text.indexOf(" ", text.length * share);
      return `${edited.slice(0, at)} new${edited.slice(at)}`;
    }, text);
}

const [MINE, THEIRS] = [
  [0, 0.2, 0.4, 0.6, 0.8],
  [0.1, 0.3, 0.5, 0.7, 0.99],
];

/** In milliseconds. A merge waits for nothing, so this is its time on a machine that does nothing else. */
async function processorTime(work: () => void): Promise<number> {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export async function merges(): Promise<void> {
  const row = table("Merging texts of 1 MB", ["Texts", "Result", "CPU time (ms)", "Target"]);
  const measure = async (name: string, [original, mine, theirs, expected]: readonly string[]): Promise<void> => {
    const merge = (): void => assert(mergeText(original, mine, theirs) === expected);
    const [time] = (await medians([merge], 7, processorTime)) as [number];
    row(name, expected ? "merged" : "overlap", figure(time), verdict(time < 1000, "under 1 s"));
  };
  for (const [shape, separator] of Object.entries({ "in lines": "\n", "on one line": " " })) {
    const original = prose(1, separator);
    const edited = [MINE, THEIRS, [...MINE, ...THEIRS]].map((shares) => withWords(original, shares));
    await measure(`Five edits on each side, ${shape}`, [original, ...edited]);
    await measure(`Wholly different, ${shape}`, [original, prose(2, separator), prose(3, separator)]);
  }
}
