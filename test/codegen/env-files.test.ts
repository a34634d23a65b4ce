import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { loadEnvFiles } from "../../dist/codegen/env-files.js";
import { onCleanup } from "../support/cleanup.js";
import { project } from "../support/project.js";

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

it.each([
  ["a line of spaces", "FIRST=a\n  \nSECOND=é\n"],
  ["an indented comment", "FIRST=a\n  # The other\nSECOND=é\n"],
  ["CR line ends", "FIRST=a\rSECOND=é\r"],
  ["CRLF line ends, and a byte-order mark", "\uFEFFFIRST=a\r\nSECOND=é\r\n"],
  ["tabs", "\tFIRST\t=\ta\t\nSECOND=é"],
  ["a line that sets nothing", "FIRST=a\nSettings\nSECOND=é\n"],
  ["colons, quotes and export", "FIRST: a\nexport SECOND='é' # The other\n"],
  ["UTF-16, as PowerShell writes it", utf16("FIRST=a\r\nSECOND=é\r\n")],
  ["big-endian UTF-16", utf16("FIRST=a\nSECOND=é\n").swap16()],
])("reads an env file with %s", (_, text) => {
  const { folder } = project({ "package.json": "{}", ".env": text, ".env.local/a-folder": "" });
  onCleanup(() => vi.unstubAllEnvs());
  for (const name of ["FIRST", "SECOND", "SKIP_ENV_VALIDATION"]) vi.stubEnv(name, undefined);
  loadEnvFiles(join(folder, "service.ts"));
  expect([process.env.FIRST, process.env.SECOND]).toEqual(["a", "é"]);
});
