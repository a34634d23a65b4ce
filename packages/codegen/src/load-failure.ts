import { fileURLToPath } from "node:url";

const LONGEST_MESSAGE = 4000;

/** What `drizzle-kit pull` leaves undefined in a schema, and what to do about it. */
function hintFor(message: string): string | undefined {
  const name = /^(\w+) is not defined/.exec(message)?.[1];
  if (name === "unknown")
    return 'drizzle-kit pull writes unknown() for a column whose type it does not know, such as bytea. Declare that type, and use it in its place: const bytea = customType<{ data: Buffer }>({ dataType: () => "bytea" });';
  return name && /^(text|integer|real|blob|numeric|sql|primaryKey|foreignKey|index|check)$/.test(name)
    ? `drizzle-kit pull can leave an import out. Add ${name} to that file's imports.`
    : undefined;
}

/** Why a user's module could not be loaded or used, with the place in their code. */
export function describeFailure(thrown: unknown): string {
  const { message = String(thrown), stack = "", code } = (thrown ?? {}) as Error & { code?: string };
  if (code === "USAGE" || code === "SETUP") return message;
  const ours = fileURLToPath(new URL("..", import.meta.url));
  const frames = [...stack.matchAll(/^\s+at .*?\(?(?:file:\/\/)?((?:\/|[A-Za-z]:\\).+?:\d+:\d+)\)?$/gm)].map(
    (frame) => frame[1] as string,
  );
  const place = frames.find((frame) => !frame.includes("node_modules") && !frame.startsWith(ours));
  return [message.slice(0, LONGEST_MESSAGE), place && `    at ${place}`, hintFor(message)].filter(Boolean).join("\n");
}
