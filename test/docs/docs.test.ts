import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";
import { CLI, project } from "../support/project.js";
import { blocksOf, filesOf } from "./blocks.js";
import { typeErrorsIn } from "./samples.js";

const MANUAL = readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []));
/** Its samples are files of a create-t3-app project. `check:t3` puts them in one, and builds and runs that. */
const FOLLOWED_ELSEWHERE = "docs/existing-application.md";
/** Its samples are the files of a project of their own. */
const TESTING = "docs/testing.md";
/** So are theirs. Each has a test beside this one, which compiles and runs them. */
const PROJECTS = ["fields", "grids", "links", "migrations", "monitoring", "rules"].map((name) => `docs/${name}.md`);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

describe("the manual", () => {
  it("has a quick start that compiles", async () => {
    const { ifmatch, typeErrors } = project(filesOf("README.md"));
    expect((await ifmatch("generate", "service.ts", "--out", "desk.gen.ts")).code).toBe(0);
    expect(await typeErrors()).toBe("");
  });

  it("has sample tests of a service that compile, and pass under the page's own commands", async () => {
    const files = filesOf(TESTING);
    const { folder, typeErrors } = project(files);
    const commands = blocksOf(TESTING)
      .find(({ language }) => language === "sh")
      .code.trim()
      .split("\n");
    let output = "";
    for (const command of commands) {
      const local = command
        .replace("npx ifmatch", `node "${CLI}"`)
        .replace(/^npx (\S+)/, (_, name) => `"${join(ROOT, "node_modules/.bin", name)}"`);
      output = execSync(local, { cwd: folder, encoding: "utf8", timeout: 60_000 });
    }
    expect(output).toContain(`pass ${files["pad.test.ts"].match(/^it\(/gm).length}`);
    expect(await typeErrors()).toBe("");
  });

  it("has samples that compile beside the help desk's source", async () => {
    const samples = MANUAL.filter((page) => page !== FOLLOWED_ELSEWHERE && page !== TESTING).flatMap((page) =>
      blocksOf(page).flatMap(({ language, code, file }, at) =>
        /^tsx?$/.test(language) && !(file && PROJECTS.includes(page))
          ? [[`${page.slice(5, -3)}-${at}.${language}`, code]]
          : [],
      ),
    );
    expect(samples.length).toBeGreaterThan(20);
    expect(await typeErrorsIn(Object.fromEntries(samples))).toBe("");
  });

  it.each(["README.md", "CONTRIBUTING.md", "examples/helpdesk/README.md", "examples/next/README.md", ...MANUAL])(
    "has no broken link in %s",
    (page) => {
      const anchors = (target) =>
        read(target)
          .match(/(?<=^#+ ).*/gm)
          .map((title) => title.toLowerCase().replaceAll(" ", "-"));
      const links = read(page)
        .replace(/^```.*?^```/gms, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g);
      const broken = [...links].filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchors(target).includes(anchor));
      });
      expect(broken.map(([link]) => link)).toEqual([]);
    },
  );
});
