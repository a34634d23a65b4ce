import type { Runtime } from "../call/call.js";
import { bytesOfRow } from "../store/budget.js";
import { LogGap, type LogPosition } from "../store/store.js";
import type { AudienceKey } from "./audience-key.js";
import { Convoys } from "./convoys.js";
import { type Gathered, type Pulled, signatureOf } from "./gather.js";
import { type Progress, sealProgress } from "./progress.js";
import { Rounds } from "./rounds.js";
import type { Watcher } from "./watcher.js";

// One commit wakes all of an audience's clients, and each pulls the same rows. A pull is given another's read only if:
//
// | That read began          | And                                                                                     |
// | ------------------------ | --------------------------------------------------------------------------------------- |
// | After the pull came      | It is from the same position                                                            |
// | Before the pull came     | A look at the log, begun after the pull came, finds exactly the entries that it had     |
//
// In the second case nothing in these sets has been written since the read, or the look would have an entry more. That
// settles it only where the rows depend on nothing else: no policy applies, and each scope looks at its own row alone.
// The look starts from the pull's own position, so it also serves clients whose positions differ and mean the same.

/** No reply is wrong for its age. But a look costs a round trip, and is seldom of use once the pulls of a commit are over. */
const KEEP_MS = 5000;
const MOST_KEPT = 1000;
const MOST_BYTES_EACH = 16_000;

export interface PullQuestion {
  readonly audience: AudienceKey;
  readonly pulled: Pulled;
  readonly from: Progress | undefined;
}

/** An audience's last reply. */
interface Kept {
  readonly gathered: Gathered;
  readonly readAt: number;
  /** Where the watcher stood. Once that has moved, a look would most likely find more. */
  readonly watchedAt: LogPosition;
  /** The positions that were handed out with it. A client that has one wants what follows. */
  readonly ends: Set<LogPosition>;
}

/** What follows a position in the log. */
interface Look {
  readonly signature: string | undefined;
  readonly position: LogPosition;
}

/** Lets a server's pulls share their reads. All that one pull takes from another request passes through here. */
export class SharedPulls {
  readonly #reads = new Rounds<Gathered>();
  readonly #looks = new Rounds<Look | undefined>();
  readonly #convoys: Convoys;
  /** The oldest comes first. */
  readonly #kept = new Map<string, Kept>();

  constructor(
    private readonly runtime: Pick<Runtime, "database" | "limits">,
    private readonly watcher: Pick<Watcher, "position">,
  ) {
    this.#convoys = new Convoys(runtime);
  }

  /** What `gather` would give now. Other pulls may be given the same objects. */
  read(question: PullQuestion, gather: () => Promise<Gathered>): Promise<Gathered> {
    const { audience, pulled, from } = question;
    return this.#reads.share(from ? sealProgress({ shape: audience.text }, from) : audience.text, async () => {
      const form = from && isAtLog(from, pulled) && audience.plainForm();
      if (!form) return gather();
      const reused = await this.#reuse(question, from.position);
      if (reused) return reused;
      const gathered = (await this.#convoys.join(form, from.position, pulled)) ?? (await gather());
      this.#keep(audience, gathered);
      return gathered;
    });
  }

  async #reuse({ audience, pulled }: PullQuestion, position: LogPosition): Promise<Gathered | undefined> {
    this.#dropOld();
    const kept = this.#kept.get(audience.text);
    if (!kept || kept.ends.has(position)) return undefined;
    const look = await this.#look(position, pulled);
    if (!look || look.signature !== kept.gathered.signature) return undefined;
    if (kept.ends.size < MOST_KEPT) kept.ends.add(look.position);
    return { ...kept.gathered, progress: { ...kept.gathered.progress, position: look.position } };
  }

  /** Undefined if the log does not continue. The log is the same for every audience, so they share this. */
  #look(position: LogPosition, { roots, size }: Pulled): Promise<Look | undefined> {
    return this.#looks.share(JSON.stringify([position, roots.map(({ name }) => name)]), async () => {
      try {
        const [log] = await this.runtime.database.read((session) =>
          session.together([session.log.read(position, roots, size, new Map())], "last"),
        );
        return { signature: signatureOf(log), position: log.position };
      } catch (error) {
        if (error instanceof LogGap) return undefined;
        throw error;
      }
    });
  }

  #keep(audience: AudienceKey, gathered: Gathered): void {
    this.#kept.delete(audience.text);
    if (gathered.signature === undefined || !isSmall(gathered)) return;
    const ends = new Set([gathered.progress.position]);
    this.#kept.set(audience.text, { gathered, readAt: performance.now(), watchedAt: this.watcher.position, ends });
    this.#dropOld();
  }

  #dropOld(): void {
    for (const [key, { readAt, watchedAt }] of this.#kept) {
      const isRecent = watchedAt === this.watcher.position && performance.now() - readAt < KEEP_MS;
      if (isRecent && this.#kept.size <= MOST_KEPT) return;
      this.#kept.delete(key);
    }
  }
}

/** The pull has nothing to do but read the log. */
function isAtLog({ stage, family, filters, reached }: Progress, pulled: Pulled): boolean {
  return (
    stage.is === "log" &&
    !family &&
    !reached &&
    pulled.roots.every(({ name }) => filters[name] === pulled.filters.digests[name])
  );
}

function isSmall({ rows, gone, absent }: Gathered): boolean {
  const all = [...[...rows.values()].flat(), ...[...gone, ...absent].map(({ key }) => key)];
  return all.reduce((bytes, row) => bytes + bytesOfRow(row), 0) <= MOST_BYTES_EACH;
}
