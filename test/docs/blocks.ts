import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cleanup.js";

/** A page's code blocks. One whose first line is a comment such as `// main.ts` has that as its `file`. */
export function blocksOf(page) {
  const matches = readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...matches].map(([, language, code]) => ({ language, code, file: /^\/\/ (\S+\.tsx?)\n/.exec(code)?.[1] }));
}

export const filesOf = (page) =>
  Object.fromEntries(blocksOf(page).flatMap(({ file, code }) => (file ? [[file, code]] : [])));
