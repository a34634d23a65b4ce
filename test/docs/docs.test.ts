import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";
import { project } from "../support/project.js";
import { blocksOf, filesOf } from "./blocks.js";
import { typeErrorsIn } from "./samples.js";

const MANUAL = readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []));
/** Its samples are files of a create-t3-app project. `check:t3` puts them in one, and builds and runs that. */
const FOLLOWED_ELSEWHERE = "docs/existing-application.md";
const read = (page) => readFileSync(join(ROOT, page), "utf8");

describe("the manual", () => {
  it("has a quick start that compiles", async () => {
    const { ifmatch, typeErrors } = project(filesOf("README.md"));
    expect((await ifmatch("generate", "service.ts", "--out", "desk.gen.ts")).code).toBe(0);
    expect(await typeErrors()).toBe("");
  });

  it("has samples that compile beside the help desk's source", async () => {
    const samples = MANUAL.filter((page) => page !== FOLLOWED_ELSEWHERE).flatMap((page) =>
      blocksOf(page).flatMap(({ language, code }, at) =>
        /^tsx?$/.test(language) ? [[`${page.slice(5, -3)}-${at}.${language}`, code]] : [],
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
