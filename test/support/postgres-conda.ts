import { execFile } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);

const MAJOR = 18;

/** As root, the server runs under another user, who can reach neither root's home nor perhaps the clone. */
const cacheFolder = (): string =>
  process.getuid?.() === 0
    ? "/var/cache/ifmatch"
    : join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "ifmatch");

async function installIn(folder: string): Promise<void> {
  // With downloads of its own, an installation shares no file with one that runs beside it.
  const downloads = join(folder, "downloads");
  const options = [
    "--yes",
    "--quiet",
    "--prefix",
    join(folder, "env"),
    "--override-channels",
    "--channel",
    "conda-forge",
  ];
  await run("micromamba", ["create", ...options, `postgresql=${MAJOR}`], {
    env: { ...process.env, CONDA_PKGS_DIRS: downloads },
  });
  rmSync(downloads, { recursive: true, force: true });
  if (process.getuid?.() === 0) await run("chmod", ["-R", "a+rX,go-w", folder]);
}

/**
 * The folder of conda-forge's PostgreSQL programs, which the first call installs with micromamba.
 *
 * An installation has its own path compiled in, so it cannot be moved. Each run that finds none installs into a new
 * folder, and publishes that with a link. Only one run can make the link, and a run that is killed leaves no lock.
 */
export async function condaPostgres(): Promise<string> {
  const link = join(cacheFolder(), `postgresql-${MAJOR}`);
  const binaries = join(link, process.platform === "win32" ? "env/Library/bin" : "env/bin");
  if (existsSync(binaries)) return binaries;

  console.error(`Installing PostgreSQL ${MAJOR} from conda-forge into ${cacheFolder()}.`);
  mkdirSync(cacheFolder(), { recursive: true });
  chmodSync(cacheFolder(), 0o755);
  const folder = mkdtempSync(`${link}-`);
  try {
    await installIn(folder);
    symlinkSync(folder, link, "junction");
  } catch (cause) {
    rmSync(folder, { recursive: true, force: true });
    const hasAnotherRunWon = existsSync(binaries);
    if (!hasAnotherRunWon)
      throw new Error(
        `micromamba could not install PostgreSQL ${MAJOR}. Delete ${cacheFolder()} and try again, or set POSTGRES_BIN or DATABASE_URL.`,
        { cause },
      );
  }
  return binaries;
}
