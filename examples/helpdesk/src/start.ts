import { fileURLToPath } from "node:url";
import { explainFailure } from "./explain-failure.js";
import { startServer } from "./server/server.js";

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const { DATABASE_URL, HELPDESK_FILE, PORT } = process.env;
const port = Number(PORT || 3000);
if (!Number.isInteger(port) || port < 0 || port > 65_535)
  fail(`PORT must be a number from 0 to 65535, and is "${PORT}".`);
const file = HELPDESK_FILE || fileURLToPath(new URL("../helpdesk.sqlite", import.meta.url));

const server = await startServer(DATABASE_URL || file, port).catch((error: NodeJS.ErrnoException) =>
  fail(
    error.code === "EADDRINUSE"
      ? `Port ${port} is in use. Stop what is using it, or set PORT to another, such as PORT=${(port % 65_535) + 1}.`
      : `The help desk could not start on ${DATABASE_URL ? "the database that DATABASE_URL names" : file}: ${explainFailure(error)}`,
  ),
);
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void server.close());

console.log(`
The help desk is at ${server.origin}

  Database  ${DATABASE_URL ? "PostgreSQL, from DATABASE_URL" : file}
  Sign-in   a stand-in with no passwords, so it listens on this machine only
  Stop      Ctrl+C
`);
