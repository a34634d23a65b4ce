import {
  type ClientOptions,
  type ClientSet,
  type Entry,
  type Issue,
  openEditor,
  type Page,
  type WatchedLoad,
  watchLoad,
} from "ifmatch/client";
import { type LoadState, useLoad } from "ifmatch/react";
import { vi } from "vitest";
import { createShopClient, type ShopClientTypes, type Track, type TrackPatch } from "./shop.gen.js";
import * as v1 from "./v1.gen.js";
import * as v2 from "./v2.gen.js";

// What programs could write before the types were this exact.

const shop = await createShopClient({ url: "/trpc" });
type Sets = ShopClientTypes["sets"];

let page = await shop.tracks.load({ take: 1 });
page = { rows: [], next: null };
export const pages: Page<Track>[] = [page, await shop.tracks.load({ count: true, include: ["album"] })];
vi.spyOn(shop.tracks, "load").mockResolvedValue({ rows: [], next: null });

declare const options: NonNullable<Parameters<typeof shop.tracks.load>[0]>;
declare const paths: Sets["tracks"]["include"][];
declare const patch: Parameters<typeof shop.tracks.update>[1];
export const loaded: Awaited<ReturnType<typeof shop.tracks.load>> = page;
export const state: LoadState<Track> = useLoad<Sets["tracks"]>(shop.tracks, { include: ["album"], count: true });
export const watched: WatchedLoad<Track> = watchLoad(shop.tracks, options);
export const asPatch: TrackPatch = patch;
await shop.tracks.load({ ...options, include: paths });

declare const connection: Omit<ClientOptions, "syncSets">;
await createShopClient(connection);

export const issues: readonly Issue[] = openEditor(shop).validate();
export const errors: Entry["errors"] = shop.tracks.entry(1).errors;

export function useFirst<T extends Sets[keyof Sets]>(set: ClientSet<T>): T["row"] | undefined {
  void set.load({ take: 1, count: true });
  return useLoad(set, { take: 1 }).rows[0];
}

export async function firstOf<R>(set: { load(options: { take: number }): Promise<Page<R>> }): Promise<R | undefined> {
  return (await set.load({ take: 1 })).rows[0];
}
export const first: Track | undefined = await firstOf(shop.tracks);

// Generated files that name no lazy fields, or no associations for filters.
const { notes } = await v2.createPadClient({ url: "/trpc", syncSets: { notes: { where: { id: 1 } } } });
await notes.load({ where: { steps: { some: {} } }, include: ["steps"], counts: ["steps"] });
const pad = await v1.createPadClient({ url: "/trpc", syncSets: ["notes"] });
const { rows, total } = await pad.notes.load({ count: true, include: ["steps"] });
for (const note of rows) pad.notes.update(note, { ...note });
total satisfies number;
// @ts-expect-error it has no lazy field
await pad.notes.load({ with: ["id"] });

// A mock that has the members which the type had when it was released.
export const mock: LoadState<Track> = {
  ...{ rows: [], total: undefined, next: null, hasMore: false, isLoading: false, isLoadingMore: false, error: null },
  reload() {},
  async loadMore() {},
};

// A loop that counts at its first page alone.
let counted = await shop.tracks.load({ count: true });
while (counted.next) counted = await shop.tracks.load({ after: counted.next });
let uncounted = await shop.tracks.load({ take: 1 });
while (uncounted.next) uncounted = await shop.tracks.load({ after: uncounted.next });
export const rowsAlone: Promise<{ rows: readonly { id: number }[] }> = shop.tracks.load({ take: 1 });
export const pageOf = <T extends Sets[keyof Sets]>(set: ClientSet<T>): Promise<Page<T["row"]>> => set.load({ take: 1 });
export const both: Promise<Page<Track>[]> = Promise.all([shop.tracks.load({ take: 1 }), shop.tracks.load()]);
