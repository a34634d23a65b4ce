import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { condaPostgres } from "./postgres-conda.js";

/** The oldest release that the manual promises. */
const OLDEST = 14;

/** Folders that hold one folder for each release: Debian's, and Homebrew's on Apple silicon, Intel and Linux. */
const SHELVES: readonly { readonly path: string; readonly release: RegExp }[] = [
  { path: "/usr/lib/postgresql", release: /^\d/ },
  { path: "/opt/homebrew/opt", release: /^postgresql/ },
  { path: "/usr/local/opt", release: /^postgresql/ },
  { path: "/home/linuxbrew/.linuxbrew/opt", release: /^postgresql/ },
];

export const programIn = (folder: string, name: string): string =>
  join(folder, process.platform === "win32" ? `${name}.exe` : name);

/** The real folders of this program's entries on PATH, which may be links. */
const foldersOnPath = (name: string): string[] =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => programIn(folder, name))
    .filter((program) => existsSync(program))
    .map((program) => dirname(realpathSync(program)));

/** Empty if the program is not there. */
const outputOf = (program: string, option: string): string =>
  spawnSync(program, [option], { encoding: "utf8" }).stdout?.trim() ?? "";

/** A package of client tools has a folder too, but no server in it. */
const hasServer = (folder: string): boolean =>
  ["postgres", "initdb", "pg_ctl"].every((name) => existsSync(programIn(folder, name)));

function newestInstalled(): string | undefined {
  const shelved = SHELVES.filter(({ path }) => existsSync(path)).flatMap(({ path, release }) =>
    readdirSync(path)
      .filter((name) => release.test(name))
      .map((name) => join(path, name, "bin")),
  );
  const majorOf = (folder: string): number =>
    Number(/\d+/.exec(outputOf(programIn(folder, "postgres"), "--version"))?.[0]);
  return [...new Set([...foldersOnPath("postgres"), outputOf("pg_config", "--bindir"), ...shelved])]
    .filter((folder) => folder !== "" && hasServer(folder))
    .map((folder) => ({ folder, major: majorOf(folder) }))
    .filter(({ major }) => major >= OLDEST)
    .sort((a, b) => b.major - a.major)[0]?.folder;
}

const hasMicromamba = (): boolean => foldersOnPath("micromamba").length > 0;

/** Whether `postgresBinaries` has anywhere to take them from. It installs nothing. */
export const hasPostgresBinaries = (): boolean =>
  Boolean(process.env.POSTGRES_BIN) || hasMicromamba() || newestInstalled() !== undefined;

/** The folder of PostgreSQL's programs: the one in POSTGRES_BIN, or conda-forge's, or the newest on this machine. */
export async function postgresBinaries(): Promise<string> {
  const named = process.env.POSTGRES_BIN;
  if (named) {
    if (hasServer(named)) return resolve(named);
    throw new Error(
      `POSTGRES_BIN is ${named}, which lacks postgres, initdb or pg_ctl. Name PostgreSQL's "bin" folder.`,
    );
  }
  const folder = hasMicromamba() ? await condaPostgres() : newestInstalled();
  if (folder) return folder;
  throw new Error(
    [
      `There is no PostgreSQL ${OLDEST} or later to start. Do one of these:`,
      '- Install it, with "apt install postgresql" or "brew install postgresql@18".',
      "- Put micromamba on PATH, and it will be installed from conda-forge.",
      "- Set POSTGRES_BIN to the folder that holds postgres, initdb and pg_ctl.",
      "- For the tests and the benchmark, set DATABASE_URL to a server that is running.",
    ].join("\n"),
  );
}
