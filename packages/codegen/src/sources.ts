import { Session } from "node:inspector";
import { dirname, isAbsolute, join, parse, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Jiti } from "jiti";
import { isError } from "#protocol";

/** The user's files on which a load has depended. */
export interface Sources {
  readonly read: readonly string[];
  /** If the load failed for an import that was not found, the files that would be it. */
  readonly missing: readonly string[];
}

/** Starts to note what this process loads. The function that it gives takes what the load has thrown, if anything. */
export function recordSources(jiti: Jiti): (thrown?: unknown) => Sources {
  const scripts = recordScripts();
  return (thrown) => {
    const failure: LoadFailure = isError(thrown) ? thrown : {};
    // JSON is no script, so only the cache has it.
    const read = [...scripts, ...Object.keys(jiti.cache), ...brokenJsonIn(failure)];
    const missing = missingFilesIn(failure, [...(jiti.options.extensions ?? []), ".json"]);
    return { read: read.filter(isUsers), missing: missing.filter(isUsers) };
  };
}

/**
 * The engine reports each file that it compiles. jiti's cache is not enough: it never sees what plain JavaScript
 * imports, and it forgets a required module that has failed.
 */
function recordScripts(): ReadonlySet<string> {
  const files = new Set<string>();
  const note = ({ params: { url } }: { params: { url: string } }): void => {
    if (url.startsWith("file:")) files.add(fileURLToPath(url));
  };
  const session = new Session();
  session.connect();
  session.on("Debugger.scriptParsed", note);
  session.on("Debugger.scriptFailedToParse", note);
  // With a callback, a refusal is not thrown. Bun refuses, but its cache has every module.
  session.post("Debugger.enable", () => {});
  return files;
}

const OURS = fileURLToPath(new URL("..", import.meta.url));

const isUsers = (file: string): boolean =>
  isAbsolute(file) && !file.includes(`${sep}node_modules${sep}`) && !file.startsWith(OURS);

/** An error of Node's `require`, which has the file or the import at fault only in its message. */
interface LoadFailure {
  readonly message?: string;
  /** For an import that was not found, the importing file comes first. */
  readonly requireStack?: readonly string[];
}

function brokenJsonIn({ message = "" }: LoadFailure): string[] {
  const file = /^(.+?\.json): /.exec(message)?.[1];
  return file ? [file] : [];
}

/** `./tables.js` can be `tables.ts` too, and `./tables` a folder with an index. */
function missingFilesIn({ message = "", requireStack = [] }: LoadFailure, extensions: readonly string[]): string[] {
  const [importer] = requireStack;
  const specifier = /^Cannot find module '(\..*)'/.exec(message)?.[1];
  if (!importer || !specifier) return [];
  const target = resolve(dirname(importer), specifier);
  const { dir, name, ext } = parse(target);
  const stem = extensions.includes(ext) ? join(dir, name) : target;
  return extensions.flatMap((extension) => [stem + extension, join(target, `index${extension}`)]);
}
