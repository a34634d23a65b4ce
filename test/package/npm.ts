import { execSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { ROOT } from "../support/cleanup.js";

/** Without what pnpm passes to its scripts, npm acts as it would in a user's shell. */
export const USERS_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle)|NODE_PATH|FORCE_COLOR)/i.test(name)),
);

/** Runs commands in a folder, with its packages' commands on the path. It shows their output, and throws if one fails. */
export function shellIn(cwd, variables = {}) {
  const env = { ...USERS_ENV, PATH: join(cwd, "node_modules/.bin") + delimiter + process.env.PATH, ...variables };
  return (command) => execSync(command, { cwd, env, stdio: ["ignore", "inherit", "inherit"] });
}

/** Packs the package into a folder, and gives the tarball's path. */
export function pack(folder) {
  const tarball = join(folder, "ifmatch.tgz");
  execSync(`npx --yes pnpm@10 pack --out "${tarball}"`, { cwd: ROOT, env: USERS_ENV });
  return tarball;
}
