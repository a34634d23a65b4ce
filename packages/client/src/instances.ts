import superjson from "superjson";
import type { InstanceCodec } from "#protocol";

/** In a file of its own, so that a bundler drops superjson along with it. */
export const instances: InstanceCodec = superjson;
