import type { Cells } from "../../store/driver.js";

// A snapshot names transactions by number. After a failover or a restore, the database has lost some of those, and gives
// their numbers out again. The anchor need not show that: the lost ones may have written other tables, or have begun
// before the anchor's and committed after it. So a position also sums up the last entries that its snapshot could see.
//
// | In the database's new history              | The same sum, taken again |
// | ------------------------------------------ | ------------------------- |
// | One of those entries is lost               | is less                   |
// | A write has a number that was used before  | is more                   |
//
// A database loses only its latest commits. So if those entries are there, all that was committed before them is too.

/** Stands for the entries that a position's snapshot sees, and the earlier snapshot `since` does not. */
export type Proof = readonly [since: string, oldestSeq: string, sumOfSeqs: string];

/** A proof that `latestProof` makes has fewer entries than this. */
const LATEST_ENTRIES = 100;

/** SQL for the JSON of a proof, from the transactions that began last. It is null if one of them wrote too many entries. */
export const latestProof = (log: string): string =>
  `(select json_build_array(format('%1$s:%1$s:', min(xid::text::numeric)), min(seq)::text, sum(seq)::text)::text
    from (
      select xid, seq, first_value(xid) over (order by xid) as cut_off
      from (select xid, seq from ${log} where xid < pg_snapshot_xmax(pg_current_snapshot()) order by xid desc limit ${LATEST_ENTRIES}) latest
    ) latest where xid > cut_off having count(*) > 0)`;

/**
 * The proof for a position that follows all of `entries`, each of which begins with its `xid` and `seq`. The `latest` one
 * is the same for every client, which lets their pulls share a read. But it lacks a transaction that has run for long.
 */
export function proofAfter(since: string, entries: readonly Cells[], latest: Proof | undefined): Proof {
  const firstXid = BigInt(entries[0]?.[0] as string);
  if (latest && firstXid >= BigInt(latest[0].split(":")[0] as string)) return latest;
  const seqs = entries.map(([, seq]) => BigInt(seq as string));
  // biome-ignore lint/complexity/useMathMinMax: Math.min takes no bigint.
  const oldest = seqs.reduce((least, seq) => (seq < least ? seq : least));
  return [since, String(oldest), String(seqs.reduce((sum, seq) => sum + seq))];
}

/**
 * SQL that is true if the snapshot `seen` is of this database's history. It adds to `params`, of which the first two are
 * the anchor. With no proof, or one whose entries are pruned, it goes by the clock: nothing that the snapshot saw is newer
 * than the anchor.
 */
export function isOfThisHistory(log: string, seen: string, proof: Proof | undefined, params: unknown[]): string {
  const bind = (value: unknown, type: string): string => `$${params.push(value)}::${type}`;
  const isSeen = `pg_visible_in_snapshot(xid, ${bind(seen, "pg_snapshot")})`;
  const byClock = `(select seq from ${log} where (seq, nonce) > ($1, $2) and ${isSeen} order by seq, nonce limit 1) is null`;
  if (!proof) return byClock;
  const [since, oldestSeq, sumOfSeqs] = proof;
  const [, next, running] = since.split(":");
  const entries = `select xid, seq from ${log} where xid >= ${bind(next, "xid8")} and xid < ${bind(seen.split(":")[1], "xid8")}
    union all select xid, seq from ${log} where xid = any(${bind(`{${running}}`, "xid8[]")})`;
  return `case when (select min(seq) from ${log}) < ${bind(oldestSeq, "bigint")}
    then (select sum(seq) from (${entries}) e where ${isSeen}) = ${bind(sumOfSeqs, "numeric")} else ${byClock} end`;
}
