import { isIdentifier, literal, Names, quote } from "../render/source-text.js";
import type { Plan } from "./plan.js";

export function renderService({ sets }: Plan, name: string, schemaImport: string): string {
  const constant = new Names(["schema", "defineEntity", "defineService", ...sets.map(({ entity }) => entity)]).take([
    name,
    `${name}Service`,
  ]);
  const entities = sets.map(({ entity, exported, options }) => {
    const head = `export const ${entity} = defineEntity(${quote(entity)}, schema${isIdentifier(exported) ? `.${exported}` : `[${quote(exported)}]`}, `;
    return `${head}${literal(options, "", head.length + 2)});\n`;
  });
  const associations = sets
    .filter((each) => Object.keys(each.associations).length > 0)
    .map((each) => [each.set, each.associations]);
  return [
    `import { defineEntity, defineService } from "ifmatch/server";\nimport * as schema from ${quote(schemaImport)};\n\n`,
    ...entities,
    "\n// Whoever reaches this service can read every row and make every change that is allowed below.\n",
    '// Before you deploy it, narrow "allow", and add "scope" and "authorize".\n',
    `export const ${constant} = defineService(${quote(name)}, {\n${sets.map(({ set, entity }) => `  ${set}: ${entity},\n`).join("")}})`,
    associations.length > 0 ? `\n  .associations(${literal(Object.fromEntries(associations), "  ", 16)})` : "",
    ...sets.map(({ set, allow }) => `\n  .rules(${quote(set)}, ${literal({ allow })})`),
    ";\n",
  ].join("");
}
