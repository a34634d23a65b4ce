import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, scratchFolder } from "./cleanup.js";

export const CLI = join(ROOT, "bin/ifmatch.js");
const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

/** The strictest settings that an application is likely to have. */
const COMPILER = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  module: "NodeNext",
  target: "ES2022",
  lib: ["ES2023", "DOM"],
  jsx: "react-jsx",
  types: ["node"],
};

/** A user's folder with these files in it, where the command and the compiler can be run. */
export function project(files: Record<string, string | Buffer> = {}) {
  const folder = scratchFolder();
  const write = (name: string, text: string | Buffer) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  const node = (...args: string[]) =>
    new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) =>
      execFile(process.execPath, args, { cwd: folder }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );
  for (const [name, text] of Object.entries(files)) write(name, text);
  return {
    folder,
    write,
    node,
    read: (name: string) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : undefined),
    ifmatch: (...args: string[]) => node(CLI, ...args),
    /** The compiler's complaints, which are "" if there are none. */
    async typeErrors(options = {}) {
      write("tsconfig.json", JSON.stringify({ compilerOptions: { ...COMPILER, ...options } }));
      const { code, stdout, stderr } = await node(TSC, "-p", ".", "--pretty", "false");
      return code === 0 ? "" : stdout + stderr || `tsc exited with ${code}`;
    },
  };
}
