import type { RowOf } from "./entity-types.js";
import type { Declared, Service, Sets } from "./service-types.js";

type Named<Operations, Kind, Set> = Extract<Operations, Declared<Kind, Set, string, unknown, unknown>>;

type Inputs<Operations, Kind, Set> = { [O in Named<Operations, Kind, Set> as O["name"]]: O["input"] };

/** The types that a client may know of a service. A file that is generated with `--import-types` reads them. */
export type TypesOf<Given> =
  Given extends Service<infer S extends Sets, infer _Ctx, infer _Links, infer Operations>
    ? {
        /** Each set's row, without its excluded fields. */
        rows: { [K in keyof S]: RowOf<S[K]> };
        /** The input of each action, by set and then by name. */
        actions: { [K in keyof S]: Inputs<Operations, "action", K> };
        /** The input of each named query, by set and then by name. */
        queries: { [K in keyof S]: Inputs<Operations, "query", K> };
        /** The `input` and `output` of each invoke operation, by name. */
        invoke: { [O in Named<Operations, "invoke", null> as O["name"]]: Pick<O, "input" | "output"> };
      }
    : never;
