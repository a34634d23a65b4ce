import { propertyName, quote } from "./source-text.js";

/** Where the service is, for a client that takes its types from there. */
export interface TypeSource {
  readonly path: string;
  readonly exported: string;
}

/** Gives the type at a path in the service's own types, given the one that its schemas and columns show at run time. */
export type Refine = (rendered: string, ...path: string[]) => string;

export const asRendered: Refine = (rendered) => rendered;

export const fromService: Refine = (rendered, ...path) => `$At<$Types, [${path.map(quote).join(", ")}], ${rendered}>`;

export const importsFor = ({ path, exported }: TypeSource): string[] => [
  'import type { TypesOf as $TypesOf } from "ifmatch/server";',
  `import type { ${propertyName(exported)} as $service } from ${quote(path)};`,
];

/** A service that is built in a loop has no exact types, and a JSON column with no `$type<>()` has `unknown`. */
export const HELPERS = `type $Types = $TypesOf<typeof $service>;

/** The type at a path, or \`Otherwise\` where the service's types do not say. */
type $At<T, Path, Otherwise> = Path extends [infer Name, ...infer Rest]
  ? Name extends keyof T ? $At<T[Name], Rest, Otherwise> : Otherwise
  : unknown extends T ? Otherwise : T;
`;
