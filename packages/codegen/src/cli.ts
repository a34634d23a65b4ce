import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { own } from "#protocol";
import { COMMANDS, type Command, Misuse } from "./commands.js";

function help(name: string, { usage, summary, flags }: Command): string {
  const lines = Object.entries(flags).map(
    ([flag, [placeholder, text]]) => `    ${`--${flag} ${placeholder}`.padEnd(22)}${text}\n`,
  );
  return `ifmatch ${name} ${usage}\n  ${summary}\n${lines.join("")}`;
}

async function main([name, ...given]: readonly string[]): Promise<void> {
  const command = own(COMMANDS, name);
  const end = command?.wraps && given.includes("--") ? given.indexOf("--") : given.length;
  const [args, wrapped] = [given.slice(0, end), given.slice(end + 1)];
  if (name === "--version" || name === "-v") {
    return console.log(JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version);
  }
  if (name === undefined || ["--help", "-h", "help"].includes(name)) {
    return console.log(
      Object.entries(COMMANDS)
        .map(([each, details]) => help(each, details))
        .join("\n"),
    );
  }
  if (!command)
    throw new Misuse(`There is no command ${JSON.stringify(name)}. Use ${Object.keys(COMMANDS).join(", ")}.`);
  if (args.includes("--help") || args.includes("-h")) return console.log(help(name, command));
  const options = Object.entries(command.flags).map(
    ([flag, [placeholder]]) => [flag, { type: placeholder ? "string" : "boolean" }] as const,
  );
  const { values, positionals } = parseArgs({
    args: [...args],
    options: Object.fromEntries(options),
    allowPositionals: true,
  });
  if (positionals.length !== 1) throw new Misuse(`Name one file: ifmatch ${name} ${command.usage}`);
  await command.run(positionals[0] as string, values, wrapped);
}

main(process.argv.slice(2)).catch((error: NodeJS.ErrnoException) => {
  const isMisuse = error instanceof Misuse || error.code?.startsWith("ERR_PARSE_ARGS");
  console.error(`ifmatch: ${error.message}${isMisuse ? '\nSee "ifmatch --help".' : ""}`);
  process.exitCode = isMisuse ? 2 : 1;
});
