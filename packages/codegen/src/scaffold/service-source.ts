import { isIdentifier, literal, Names, propertyName, quote } from "../render/source-text.js";
import type { Plan, PlannedSet } from "./plan.js";

const ADVICE = `// A set with "authorize: nobody" is closed: no client can read or write it. To open one, check the fields that it would
// show, exclude any secret, and put a rule of your own in that place. Without a rule or a "scope", whoever reaches this
// service can read every row, and make every change in "allow".
`;

/** No list of names finds every secret, so each set is closed unless it is among `open`. */
export function renderService({ sets }: Plan, name: string, schemaImport: string, open: readonly PlannedSet[]): string {
  const taken = ["schema", "defineEntity", "defineService", "nobody", ...sets.map(({ entity }) => entity)];
  const constant = new Names(taken).take([name, `${name}Service`]);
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
    sets.every((each) => open.includes(each)) ? "" : "\nconst nobody = () => false;\n",
    `\n${ADVICE}`,
    `export const ${constant} = defineService(${quote(name)}, {\n${sets.map(({ set, entity }) => `  ${set}: ${entity},\n`).join("")}})`,
    associations.length > 0 ? `\n  .associations(${literal(Object.fromEntries(associations), "  ", 16)})` : "",
    ...sets.map((each) => renderRules(each, open.includes(each))),
    ";\n",
  ].join("");
}

function renderRules({ set, allow, shown }: PlannedSet, isOpen: boolean): string {
  const comment = `${isOpen ? "Open to everyone. It" : "Once open, it"} shows: ${shown.map(propertyName).join(", ")}`;
  return `\n  // ${comment}\n  .rules(${quote(set)}, { ${isOpen ? "" : "authorize: nobody, "}allow: ${literal(allow)} })`;
}
