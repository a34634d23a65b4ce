import type { Logger, RelationalSchemaConfig, TablesRelationalConfig } from "drizzle-orm";
import type { CasingCache } from "drizzle-orm/casing";

/** The parts of a Drizzle instance that its types hide and that a store must share to behave as it does. */
export interface DrizzleParts<Dialect> {
  readonly dialect: Dialect & { readonly casing: CasingCache };
  readonly schema: RelationalSchemaConfig<TablesRelationalConfig> | undefined;
  readonly logger: Logger;
}

export function partsOf<Dialect>(db: object): DrizzleParts<Dialect> {
  const { dialect, session } = db as Pick<DrizzleParts<Dialect>, "dialect"> & {
    session: Omit<DrizzleParts<Dialect>, "dialect">;
  };
  return { dialect, schema: session.schema, logger: session.logger };
}
