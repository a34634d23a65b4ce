import { join } from "node:path";
import { build } from "esbuild";
import { expect, it, vi } from "vitest";
import { compileService } from "../../dist/server/internal.js";
import { until } from "../observers/bind.js";
import { failureOf } from "../support/app.js";
import { ROOT, scratchFolder } from "../support/cleanup.js";
import { service, startDesk } from "./desk.js";
import { withDom } from "./dom.js";

withDom();

/** Only the hooks are bundled. What they import of the client stays the module that the test's clients use. */
const shareTheClient = {
  name: "share-the-client",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\.\// }, ({ path, resolveDir }) => {
      const file = join(resolveDir, path);
      return { path: file, external: !file.startsWith(join(ROOT, "dist/client/react")) };
    });
  },
};

async function bundlePage() {
  const outfile = join(scratchFolder(), "page.mjs");
  await build({
    entryPoints: ["page.tsx"],
    absWorkingDir: join(ROOT, "test/react/react-18"),
    // An alias is looked up from the working folder, so the hooks get its React too.
    alias: {
      react: "react",
      "react-dom": "react-dom",
      "ifmatch/react/devtools": join(ROOT, "dist/client/react/devtools/index.js"),
      "ifmatch/react": join(ROOT, "dist/client/react/index.js"),
    },
    plugins: [shareTheClient],
    bundle: true,
    format: "esm",
    jsx: "automatic",
    outfile,
  });
  return import(outfile);
}

it.each([false, true])(
  "on React 18, an editor survives StrictMode and a remount, and closes with its client (suspended: %s)",
  async (isSuspended) => {
    const { mount, version } = await bundlePage();
    expect(version).toBe("18.2.0");
    const { desk } = await startDesk();
    const open = vi.fn(async () => desk);
    const page = mount(compileService(service).description, open);
    const shows = (text) => until(() => expect(page.container.textContent).toBe(text));
    await shows("Ticket 1:false");
    const first = page.editor;
    first.tickets.update(first.tickets.get(1), { title: "Kept" });
    await shows("Kept:true");

    page.show({ key: 2 });
    await until(() => expect(first.isClosed).toBe(true));
    page.editor.tickets.update(page.editor.tickets.get(1), { title: "Kept twice" });
    await shows("Kept twice:true");

    page.show({ key: 2, isSuspended });
    await shows(isSuspended ? "Waiting" : "Kept twice:true");
    page.unmount();
    await until(async () => expect((await failureOf(desk.tickets.load())).message).toContain("closed"));
    expect(open).toHaveBeenCalledOnce();
  },
);

it("on React 18, the devtools follow a client, and leave nothing behind", async () => {
  const { mountDevtools } = await bundlePage();
  const { desk } = await startDesk();
  const root = mountDevtools(desk);
  desk.tickets.update(desk.tickets.get(1), { title: "Queued" });
  await desk.enqueue();
  await expect.poll(() => document.querySelector("ifmatch-devtools")?.shadowRoot.textContent).toContain('"Queued"');
  root.unmount();
  expect(document.querySelector("ifmatch-devtools")).toBeNull();
});
