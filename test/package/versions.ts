import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { startPostgres } from "../support/postgres-server.js";
import { pack, shellIn } from "./npm.js";

// Installs the tarball beside the oldest and the newest versions of its peers, and runs and type-checks the application
// in ./versions on each driver. KEEP names a folder to work in and leave, where a second run
// only unpacks the tarball.

const SETS = {
  oldest: `drizzle-orm@0.41.0 @trpc/server@11.0.0 @trpc/client@11.0.0 zod@3.25.76 superjson@1.13.3 typescript@5
    better-sqlite3@11 @libsql/client@0.14 @electric-sql/pglite@0.2 pg@8.11.0 postgres@3 vite@5.0.0`,
  // better-sqlite3 13 needs Node 22. @trpc/client brings the one version of @trpc/server that it accepts.
  newest: `drizzle-orm@1.0.0-rc.6 @trpc/client@latest zod@latest superjson@latest typescript@latest
    better-sqlite3@12 @libsql/client@latest @electric-sql/pglite@latest pg@latest postgres@latest`,
};
const TOOLS = "tsx @types/node@20 @types/better-sqlite3 @types/pg";
const DRIVERS = { sqlite: ["better-sqlite3", "libsql"], postgres: ["pglite", "pg", "postgres"] };

const compilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: true,
  noEmit: true,
  module: "NodeNext",
  target: "ES2022",
  types: ["node"],
};

/** How CommonJS projects find types. TypeScript 7 has dropped the resolution "node". */
const NODE_NEXT = "--module nodenext";
const COMMONJS = {
  oldest: [NODE_NEXT, "--module commonjs --moduleResolution node --esModuleInterop"],
  newest: [NODE_NEXT],
};

function install(folder, tarball, packages) {
  if (existsSync(join(folder, "node_modules/ifmatch"))) {
    for (const stale of ["node_modules/ifmatch/dist", "src", "commonjs"])
      rmSync(join(folder, stale), { recursive: true, force: true });
    return shellIn(folder)(`tar -xzf "${tarball}" --strip-components 1 -C node_modules/ifmatch`);
  }
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", private: true }));
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
  shellIn(folder)(`npm install --no-audit --no-fund "${tarball}" ${packages.replace(/\s+/g, " ")}`);
}

/** Copies a folder of ./versions. Of the files with a variant in their name, as in db.libsql.ts, it takes one and drops that part. */
function copy(from, to, variant) {
  for (const file of readdirSync(join(import.meta.dirname, "versions", from))) {
    const [, name, own = variant] = /^([^.]+)(?:\.(.+))?\.ts$/.exec(file) ?? [];
    if (name && own === variant) cpSync(join(import.meta.dirname, "versions", from, file), join(to, `${name}.ts`));
  }
}

/** Makes a CommonJS package of the SQLite application, with a `main.ts` of its own. */
function copyAsCommonJs(to, set) {
  copy(".", to, set);
  copy("sqlite", join(to, "app"), "better-sqlite3");
  copy("commonjs", join(to, "app"), set);
  writeFileSync(join(to, "package.json"), JSON.stringify({ type: "commonjs" }));
  const emitting = { ...compilerOptions, noEmit: false, rootDir: ".", outDir: "out" };
  writeFileSync(join(to, "tsconfig.json"), JSON.stringify({ compilerOptions: emitting, include: ["app"] }));
}

const root = process.env.KEEP ?? mkdtempSync(join(tmpdir(), "ifmatch-versions-"));
const server = await startPostgres();
const admin = new pg.Pool({ connectionString: server.url });
const failed = [];
try {
  const tarball = pack(root);
  for (const set of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SETS)) {
    const folder = join(root, set);
    const check = (title, commands, env) => {
      console.log(`\n${set}: ${title}`);
      try {
        commands.forEach(shellIn(folder, env));
      } catch {
        failed.push(`${set}: ${title}`);
      }
    };
    install(folder, tarball, `${SETS[set]} ${TOOLS}`);
    copy(".", join(folder, "src"), set);
    for (const [dialect, drivers] of Object.entries(DRIVERS))
      for (const driver of drivers) {
        const [at, database] = [`src/${driver}`, `${set}_${driver}`];
        copy(dialect, join(folder, at), driver);
        await admin.query(`create database "${database}"`);
        const commands = [
          `ifmatch init ${at}/schema.ts --out ${at}/first.ts --name first --open orders,notes`,
          `ifmatch generate ${at}/first.ts --out ${at}/first.gen.ts`,
          `ifmatch generate ${at}/service.ts --out ${at}/shop.gen.ts --import-types`,
          `tsx ${at}/main.ts`,
        ];
        check(driver, commands, { DATABASE_URL: server.url.replace(/postgres$/, database) });
      }
    // The suites run the plugin on the newest Vite.
    if (set === "oldest") {
      copy("vite", join(folder, "src/vite"), set);
      check("vite", ["tsx src/vite/main.ts"]);
    }
    check("types", ["tsc -p ."]);
    copyAsCommonJs(join(folder, "commonjs"), set);
    check("CommonJS", [
      "ifmatch generate commonjs/app/service.ts --out commonjs/app/shop.gen.ts --import-types",
      ...COMMONJS[set].map((flags) => `tsc -p commonjs ${flags}`),
      "node commonjs/out/app/main.js",
    ]);
  }
} finally {
  await admin.end();
  await server.remove();
  if (!process.env.KEEP) rmSync(root, { recursive: true, force: true });
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join("; ")}` : "\nIt works beside each set of versions.");
process.exitCode = failed.length > 0 ? 1 : 0;
