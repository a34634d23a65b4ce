import superjson from "superjson";
import type { InstanceCodec } from "#protocol";

/**
 * Carries Maps, Sets and instances of classes, for the generated clients that need it. It is in a file of its own, so
 * that a bundler drops superjson along with it.
 */
export const instances: InstanceCodec = superjson;
