import type { AssociationDescription } from "#protocol";
import type { ServiceModel, SetModel } from "#server";
import { ENTITY_SUFFIXES, fieldType, renderEntity } from "./entity-types.js";
import { asRendered, fromService, HELPERS, importsFor, type TypeSource } from "./imported-types.js";
import { optionalParts } from "./optional-parts.js";
import { SchemaTypes } from "./schema-type.js";
import { docComment, GENERATED_MARK, literal, Names, pascalCase, quote, union } from "./source-text.js";

/** Globals that generated types mention, which an entity must not shadow. */
const GLOBALS = [
  "ifmatch",
  "runtime",

  "service",
  "Date",
  "Uint8Array",
  "Promise",
  "Exclude",
  "NonNullable",
  "ReadonlyMap",
  "ReadonlySet",
];

/** Leaves out what a reader would take for granted: absent, false and empty. */
function compact(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(compact);
  const entries = Object.entries(value).filter(([name, item]) => {
    if (["default", "value", "allow"].includes(name)) return item !== undefined;
    return (
      item !== undefined &&
      item !== false &&
      !(typeof item === "object" && item !== null && Object.keys(item).length === 0)
    );
  });
  return Object.fromEntries(entries.map(([name, item]) => [name, compact(item)]));
}

const block = (members: readonly string[], indent: string): string =>
  members.length > 0 ? `{\n${members.map((member) => `${indent}  ${member};\n`).join("")}${indent}}` : "object";

/** A member of a `block`, under its doc comment. The client's mapped types carry that to the editor. */
const described = (comment: string, member: string, indent: string): string =>
  `${docComment(comment)}${indent}  ${member}`;

const OPERATIONS = {
  actions: "Queues this action on a row. It runs on the server with the next changeset.",
  queries: "Loads the rows of this named query into the cache. After its input, it takes the options of `load`.",
  invoke: "Calls this operation on the server at once, outside any changeset.",
};

function setComment({ name, entity, description: { allow }, parent }: SetModel): string {
  const writes = allow.length > 0 ? `Clients may ${allow.join(", ")}.` : "Clients cannot insert, update or delete.";
  return `The set ${name}, of ${entity.entityName} rows. ${writes}${parent ? ` Each row is part of one in ${parent.set.name}.` : ""}`;
}

function fieldsThatAre(attribute: "lazy" | "restricted", { description: { fields } }: SetModel): string {
  const names = Object.keys(fields).filter((name) => fields[name]?.[attribute]);
  return union(names.map(quote));
}

/** The client's source. The same service always gives the same text. */
export function renderClient(model: ServiceModel, source?: TypeSource): string {
  const refine = source ? fromService : asRendered;
  const names = new Names(GLOBALS);
  const service = names.take(
    [pascalCase(model.name), `${pascalCase(model.name)}Service`].map((name) => `${name}Client`),
    ["Options", "Types"],
  );
  const schemas = new SchemaTypes(names);
  const sets = [...model.sets.values()];
  const typeOf = new Map(
    sets.map(({ name, entity }) => [
      name,
      names.take([entity.entityName, pascalCase(name), `${pascalCase(name)}Row`], ENTITY_SUFFIXES),
    ]),
  );
  const associationsOf = (name: string): [string, AssociationDescription][] =>
    Object.entries(model.sets.get(name)?.description.associations ?? {});

  const setTypes = (name: string): string => `${service}Types["sets"][${quote(name)}]`;
  const renderLink = ({ set, many, through }: AssociationDescription): string => {
    const members = [
      `many: ${!!many}`,
      `row: ${typeOf.get(set)}`,
      `links: ${setTypes(set)}["links"]`,
      `lazy: ${setTypes(set)}["lazy"]`,
      ...(through ? [`through: ${setTypes(through.set)}`] : []),
    ];
    return `{ ${members.join("; ")} }`;
  };

  const renderSet = (set: SetModel): string => {
    const type = typeOf.get(set.name);
    const inputs = (kind: "actions" | "queries"): string =>
      block(
        Object.entries(set[kind]).map(([name, { input }]) =>
          described(
            OPERATIONS[kind],
            `${name}: ${refine(schemas.render(input, "input"), kind, set.name, name)}`,
            "      ",
          ),
        ),
        "      ",
      );
    // Paths are listed two steps deep, for an editor to offer. The client's types walk the rest.
    const includes = associationsOf(set.name).flatMap(([first, link]) => [
      quote(first),
      ...associationsOf(link.set).flatMap(([second, next]) => [
        quote(`${first}.${second}`),
        ...(associationsOf(next.set).length > 0 ? [`\`${first}.${second}.\${string}\``] : []),
      ]),
    ]);
    const related = associationsOf(set.name).map(
      ([name, link]) =>
        `${name}: ${link.many ? `readonly ${typeOf.get(link.set)}[]` : `${typeOf.get(link.set)} | undefined`}`,
    );
    const links = associationsOf(set.name).map(([name, link]) =>
      described(
        link.many
          ? `Tests the related rows of ${link.set}, with \`some\`, \`none\` or \`every\`.`
          : `Tests the related row of ${link.set}, with \`is\`.`,
        `${name}: ${renderLink(link)}`,
        "      ",
      ),
    );
    const members = [
      `name: ${quote(set.name)}`,
      `row: ${type}`,
      `key: ${type}Key`,
      `id: ${set.key.length === 1 ? fieldType(set, set.key[0] as string, schemas, refine) : "never"}`,
      `insert: ${type}Insert`,
      `patch: ${type}Patch`,
      `allow: ${union(set.description.allow.map(quote))}`,
      `lazy: ${fieldsThatAre("lazy", set)}`,
      `restricted: ${fieldsThatAre("restricted", set)}`,
      `related: ${block(related, "      ")}`,
      `links: ${block(links, "      ")}`,
      `include: ${union(includes)}`,
      `actions: ${inputs("actions")}`,
      `queries: ${inputs("queries")}`,
    ];
    return described(setComment(set), `${set.name}: ${block(members, "    ")}`, "  ");
  };
  const operations = Object.entries(model.invoke).map(([name, { input, output }]) =>
    described(
      OPERATIONS.invoke,
      `${name}: { input: ${input ? refine(schemas.render(input, "input"), "invoke", name, "input") : "undefined"}; output: ${output ? refine(schemas.render(output, "output"), "invoke", name, "output") : "undefined"} }`,
      "  ",
    ),
  );
  const entities = sets.map((set) => renderEntity(set, typeOf.get(set.name) as string, schemas, refine));
  const types = `interface ${service}Types ${block([`sets: ${block(sets.map(renderSet), "  ")}`, `invoke: ${block(operations, "  ")}`], "")}\n`;

  const imports = [
    'import type * as ifmatch from "ifmatch/client";',
    'import * as runtime from "ifmatch/client/generated";',
    ...(source ? importsFor(source) : []),
  ];
  const parts = optionalParts(model);
  return [
    `${GENERATED_MARK} from the service ${model.name}. Change the service and generate again; edits here are lost.\n/* eslint-disable */\n${imports.join("\n")}\n`,
    ...(source ? [HELPERS] : []),
    ...entities,
    ...schemas.declarations,
    `${docComment("The types that the client is built from. Applications rarely name them.")}export ${types}`,
    `${docComment("The service's attributes, and the validation rules that can run in a client.")}export const service: ifmatch.ServiceDescription = ${literal(compact(model.description))};\n`,
    `${docComment(`A client of the service ${model.name}: its sets, and the methods that save and sync.`)}export type ${service} = ifmatch.Client<${service}Types>;\n`,
    `${docComment("How a client reaches its server, and what it keeps. It needs `url` or `links`.")}export type ${service}Options = ifmatch.ClientOptions<keyof ${service}Types["sets"], ${service}Types["sets"]>;\n`,
    `${docComment("Opens a client. It reads its storage, if it has one, and needs no network.")}export function create${service}(options: ${service}Options): Promise<${service}> {\n  return runtime.openClient<${service}Types>(service, options${parts.length > 0 ? `, { ${parts.join(", ")} }` : ""});\n}\n`,
  ].join("\n");
}
